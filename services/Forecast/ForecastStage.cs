using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Domain.Settings;
using PvPipeline.Forecast.Allocation;
using PvPipeline.Forecast.Monthly;
using PvPipeline.Forecast.Studies;
using PvPipeline.Hosting.Workers;
using PvPipeline.Models;
using PvPipeline.Models.Core;
using PvPipeline.Models.Energy;
using PvPipeline.Storage.Artifacts;
using PvPipeline.Storage.Tables;

namespace PvPipeline.Forecast;

/// <summary>
/// Projects every model from every origin, combines them, repeats the latest origin for each scenario, and runs the
/// studies.
/// </summary>
public sealed class ForecastStage(ArtifactStore store, ModelInputs shared) : IStage
{
    public ForecastStage(ArtifactStore store)
        : this(store, new ModelInputs(store)) { }

    public async Task<RunArtifacts> RunAsync(
        RunSettings settings,
        RunArtifacts artifacts,
        CancellationToken cancellation
    )
    {
        var inputs = new ForecastInputs(store, shared, artifacts, cancellation);
        var baseline = await store.EnsureAsync(
            ArtifactStore.Address(
                "forecasts",
                new
                {
                    artifacts.History,
                    economics = artifacts.Economics[RunSettings.Baseline],
                    artifacts.Fits,
                    settings.Models,
                }
            ),
            writer => WriteBaselineAsync(inputs, settings.Models, writer, cancellation),
            cancellation
        );

        var forecasts = new SortedDictionary<string, ArtifactRef>(StringComparer.Ordinal)
        {
            [RunSettings.Baseline] = baseline,
        };
        foreach (var (scenario, economics) in artifacts.Economics.Where(pair => pair.Key != RunSettings.Baseline))
        {
            forecasts[scenario] = await store.EnsureAsync(
                ArtifactStore.Address("forecasts", new { baseline, economics }),
                writer => WriteScenarioAsync(inputs, settings.Models, baseline, economics, writer, cancellation),
                cancellation
            );
        }

        var studies = await store.EnsureAsync(
            ArtifactStore.Address(
                "studies",
                new
                {
                    baseline,
                    life = SystemLife.Of(settings),
                    settings.Energy.ReplacedShare,
                }
            ),
            writer => WriteStudiesAsync(inputs, settings, baseline, writer, cancellation),
            cancellation
        );
        var made = artifacts with { Forecasts = forecasts, Studies = [studies] };
        return await new OfficialScenarios(store, inputs, settings).AddToAsync(made, cancellation);
    }

    private static async Task WriteBaselineAsync(
        ForecastInputs inputs,
        ModelSettings settings,
        ArtifactWriter writer,
        CancellationToken cancellation
    )
    {
        var (history, economics) = await inputs.EveryOriginAsync();
        var latest = new List<OriginForecast>();
        var weights = new List<EnsembleWeight>();
        var spreads = new List<ErrorSpread>();
        var guard = new ModelGuard();
        var reports = await inputs.MonthsAsync();
        var layers = new List<MonthlyLayer>();
        await writer.WritePartsAsync(ForecastTables.Backtests, BacktestsAsync().ReadAhead());
        inputs.Latest = ([.. latest.SelectMany(one => one.Fits)], [.. latest.SelectMany(one => one.Paths)]);
        await Task.WhenAll(
            writer.WriteAsync(ForecastTables.Paths, inputs.Latest.Value.Paths),
            writer.WriteAsync(ForecastTables.Parameters, inputs.Latest.Value.Fits),
            writer.WriteAsync(ForecastTables.Months, latest.SelectMany(one => one.Months))
        );
        await writer.WriteAsync(ForecastTables.MonthlyAnchors, layers.SelectMany(layer => layer.Anchors.Values));
        await writer.WriteAsync(ForecastTables.MonthlyAccuracy, layers.SelectMany(layer => layer.Scores));
        await writer.WriteAsync(ForecastTables.Weights, weights);
        await writer.WriteAsync(ForecastTables.Spreads, spreads);
        await writer.WriteAsync(ForecastTables.Faults, guard.Faults);
        await writer.WriteAsync(ForecastTables.Notes, []);

        async IAsyncEnumerable<IEnumerable<ForecastPath>> BacktestsAsync()
        {
            foreach (var family in Family.Of(history))
            {
                var fits = await inputs.FitsAsync(family);
                var weighting = new LearntWeights(settings.Ensemble);
                var monthly = new MonthlyLayer(family, history, reports, settings.Ensemble, economics, economics);
                var forecaster = new Forecaster(history, settings, economics, economics)
                {
                    Guard = guard,
                    Monthly = monthly,
                };
                layers.Add(monthly);

                // An origin's mix rests on those before it, but its models can be projected meanwhile.
                var origins = family
                    .Origins.ToAsyncEnumerable()
                    .Select(
                        async (int origin, CancellationToken _) =>
                            forecaster.Project(family, origin, await fits.TakeAsync(origin, cancellation))
                    );
                await foreach (var projected in origins.ReadAhead())
                {
                    cancellation.ThrowIfCancellationRequested();
                    var forecast = forecaster.Combine(projected, weighting);
                    if (projected.Origin == family.Origins[^1])
                    {
                        latest.Add(forecast);
                    }
                    else
                    {
                        yield return forecast.Paths;
                    }
                }

                weights.AddRange(weighting.Weights);
                spreads.AddRange(weighting.Spreads);
            }
        }
    }

    private async Task WriteScenarioAsync(
        ForecastInputs inputs,
        ModelSettings settings,
        ArtifactRef baselineRef,
        ArtifactRef economicsRef,
        ArtifactWriter writer,
        CancellationToken cancellation
    )
    {
        var baseline = await store.OpenAsync(baselineRef, cancellation);
        var loading = Task.Run(
            async () => inputs.Latest?.Fits ?? await baseline.ReadAsync(ForecastTables.Parameters),
            cancellation
        );
        var (history, economics) = await inputs.LatestOriginsAsync();
        var scenario = await inputs.EconomicsAsync(economicsRef);
        var guard = ModelGuard.Like(await baseline.ReadAsync(ForecastTables.Faults));
        var reports = await inputs.MonthsAsync();
        var anchors = (await baseline.ReadAsync(ForecastTables.MonthlyAnchors)).ToDictionary(anchor => anchor.Key);
        var weighting = new StoredWeights(
            await baseline.ReadAsync(ForecastTables.Weights),
            await baseline.ReadAsync(ForecastTables.Spreads)
        );
        var fits = await loading;
        var forecasts = new List<OriginForecast>();
        foreach (var family in Family.Of(history))
        {
            var monthly = new MonthlyLayer(family, history, reports, settings.Ensemble, economics, scenario)
            {
                Anchors = anchors,
            };
            var forecaster = new Forecaster(history, settings, economics, scenario)
            {
                Guard = guard,
                Monthly = monthly,
            };
            List<Fit> own = [.. fits.Where(fit => family.Holds(fit.Level, fit.Sector))];
            forecasts.Add(forecaster.From(family, family.Origins[^1], own, weighting));
        }

        await writer.WriteAsync(ForecastTables.Paths, forecasts.SelectMany(forecast => forecast.Paths));
        await writer.WriteAsync(ForecastTables.Months, forecasts.SelectMany(forecast => forecast.Months));

        var unmoved = ModelList.All.Where(model => !model.KnowsEconomics).Select(model => model.Name);
        await writer.WriteAsync(
            ForecastTables.Notes,
            [
                $"These models know no economics, so they give the baseline's forecast under every scenario: {string.Join(", ", unmoved)}.",
            ]
        );
    }

    private async Task WriteStudiesAsync(
        ForecastInputs inputs,
        RunSettings settings,
        ArtifactRef baselineRef,
        ArtifactWriter writer,
        CancellationToken cancellation
    )
    {
        var (history, economics) = await inputs.LatestOriginsAsync();
        var baseline = await store.OpenAsync(baselineRef, cancellation);
        var (fits, paths) = inputs.Latest
            ?? (await baseline.ReadAsync(ForecastTables.Parameters), await baseline.ReadAsync(ForecastTables.Paths));
        var studied = new StudyInputs(
            history,
            [
                .. history.Kinds.Select(kind =>
                    history.Panel(kind.Level, kind.Sector, kind.Latest, settings.Models, economics)
                ),
            ],
            await inputs.StocksAsync(),
            fits,
            paths,
            settings.Models
        )
        {
            LifeYears = SystemLife.Of(settings).Years,
            ReplacedShare = settings.Energy.ReplacedShare,
            Described = await inputs.DescribedAsync(),
        };
        await Parallel.ForEachAsync(StudyList.All, cancellation, async (study, _) =>
            await study.WriteAsync(studied, writer)
        );
    }
}
