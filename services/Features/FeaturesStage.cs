using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Domain.Settings;
using PvPipeline.Storage.Artifacts;

namespace PvPipeline.Features;

/// <summary>
/// Works out each county's economics, for the baseline at every origin and for each scenario at the latest.
/// </summary>
public sealed class FeaturesStage(ArtifactStore store) : IStage
{
    // How long before its first installations a size class has prices, for the delay in the generalized Bass model.
    private const int SizeClassLeadYears = 2;

    public async Task<RunArtifacts> RunAsync(
        RunSettings settings,
        RunArtifacts artifacts,
        CancellationToken cancellation
    )
    {
        var history = artifacts.History ?? throw new InvalidOperationException("The run has no history yet.");
        var assumptions = settings.Economics with { Scenarios = new Dictionary<string, Scenario>() };
        var baseline = ArtifactStore.Address(
            "economics",
            new
            {
                history,
                settings.AsOf,
                settings.AsOfMonth,
                assumptions,
            }
        );
        var made = new Dictionary<string, ArtifactRef>();
        Inputs? inputs = null;
        foreach (var name in settings.Scenarios.Prepend(RunSettings.Baseline).Distinct())
        {
            var scenario = settings.Economics.FindScenario(name)
                ?? throw new Contracts.RunRefusedException(string.Join(' ', settings.Problems()));
            var isBaseline = name == RunSettings.Baseline;
            made[name] = await store.EnsureAsync(
                isBaseline
                    ? baseline
                    : ArtifactStore.Address(
                        "economics",
                        new
                        {
                            baseline,
                            name,
                            scenario,
                        }
                    ),
                async writer =>
                {
                    var (builder, notes, all, latest) = inputs ??= await ReadAsync(
                        await store.OpenAsync(history, cancellation),
                        settings,
                        isBaseline
                    );
                    var rows = builder.Build(isBaseline ? all : latest, scenario, cancellation);
                    await writer.WriteAsync(EconomicsTables.Economics, LatestLast(rows, latest));
                    await writer.WriteAsync(
                        EconomicsTables.Notes,
                        [.. isBaseline ? notes.Baseline(latest) : notes.Scenario(name, scenario, latest)]
                    );
                },
                cancellation
            );
        }

        return artifacts with
        {
            Economics = made,
        };
    }

    /// <summary>Most readers want only the latest origins, and can pass over row groups that hold none of them.</summary>
    private static IEnumerable<Economics> LatestLast(IEnumerable<Economics> rows, List<EconomicsRequest> latest)
    {
        var origins = latest.Select(row => row.Cutoff.Origin).ToHashSet();
        var heldBack = new List<Economics>();
        foreach (var row in rows)
        {
            if (origins.Contains(row.Origin))
            {
                heldBack.Add(row);
            }
            else
            {
                yield return row;
            }
        }

        foreach (var row in heldBack)
        {
            yield return row;
        }
    }

    private static async Task<Inputs> ReadAsync(Artifact history, RunSettings settings, bool everyOrigin)
    {
        var reference = new ReferenceInputs(
            await history.ReadAsync(HistoryTables.Figures),
            await history.ReadAsync(HistoryTables.Prices),
            settings.Economics.MinPricedSystems,
            settings.Economics.StatePolicy
        );
        var places = await history.ReadAsync(HistoryTables.Places);
        var ownRegions = Array.FindAll(places, place => place.Level == Level.Region);
        var assignments = new Assignments(
            settings.Economics.Places,
            ownRegions.Select(place => place.Region),
            reference.Figures,
            await history.ReadAsync(HistoryTables.Tariffs),
            await history.ReadAsync(HistoryTables.Profiles)
        );
        var markets = new LocalMarkets(reference.Figures, places, assignments);

        var series = everyOrigin
            ? await history.ReadAsync(HistoryTables.Series)
            : await history.ReadLatestSeriesAsync();
        var firstYears = FirstYears(series, [.. ownRegions.Select(place => place.Parent)]);
        var latestOrigins = firstYears
            .Keys.GroupBy(row => (row.Level, row.Sector))
            .ToDictionary(kind => kind.Key, kind => kind.Max(row => row.Origin));
        List<EconomicsRequest> all =
        [
            .. firstYears.Select(pair =>
            {
                var (level, region, sector, origin) = pair.Key;
                var latest = latestOrigins[(level, sector)];
                return new EconomicsRequest(
                    level,
                    region,
                    sector,
                    KnowledgeCutoff.Of(origin, latest, settings),
                    pair.Value - (sector.IsSizeClass() ? SizeClassLeadYears : 0),
                    Math.Max(origin, Horizon.End(origin, latest))
                );
            }),
        ];
        return new Inputs(
            new EconomicsBuilder(reference, markets, settings.Economics),
            new EconomicsNotes(reference, markets, assignments, settings),
            all,
            all.FindAll(row => row.Cutoff.Origin == latestOrigins[(row.Level, row.Sector)])
        );
    }

    /// <summary>
    /// The first year of either measure, for each county, finest own region and state's size class, in the history's
    /// order.
    /// </summary>
    private static OrderedDictionary<(Level Level, string Region, Sector Sector, int Origin), int> FirstYears(
        Series[] all,
        HashSet<string?> ownParents
    )
    {
        var firstYears = new OrderedDictionary<(Level, string, Sector, int), int>();
        foreach (
            var series in all.Where(series =>
                series.Level == Level.County
                || (series.Level == Level.State && series.Sector.IsSizeClass())
                || (series.Level == Level.Region && !ownParents.Contains(series.Region))
            )
        )
        {
            var key = (series.Level, series.Region, series.Sector, series.Origin);
            firstYears[key] = Math.Min(series.FirstYear, firstYears.GetValueOrDefault(key, series.Origin));
        }

        return firstYears;
    }

    private sealed record Inputs(
        EconomicsBuilder Builder,
        EconomicsNotes Notes,
        List<EconomicsRequest> All,
        List<EconomicsRequest> Latest
    );
}
