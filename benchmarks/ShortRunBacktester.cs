using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Domain.Settings;
using PvPipeline.Features;
using PvPipeline.Forecast;
using PvPipeline.Forecast.Monthly;
using PvPipeline.Hosting.Workers;
using PvPipeline.Ingest.Reading;
using PvPipeline.Models;
using PvPipeline.Models.Core;
using PvPipeline.Models.ShortRun;
using PvPipeline.Storage.Artifacts;
using PvPipeline.Storage.Blobs;
using PvPipeline.Validate;

namespace PvPipeline.Benchmarks;

/// <summary>
/// Backtests one history under many ensemble settings, with the pipeline's own forecaster and scorer. For speed it
/// leaves out the papers' models, which weigh under 1% in the first two years.
/// </summary>
internal sealed class ShortRunBacktester(
    History history,
    EconomicsIndex economics,
    MonthlyInputs reports,
    List<Outcome> outcomes
)
{
    private static readonly IModel[] Models = [.. ModelList.All.Where(model => model is Drift or ShortRunModel)];

    public static async Task<ShortRunBacktester> OfAsync(IEnumerable<string> files, string scratch)
    {
        var settings = new RunSettings();
        var folder = Path.Combine(scratch, $"hold-out-{Guid.NewGuid():N}");
        var store = new ArtifactStore(new FolderStore(folder));
        var stored = new List<RunFile>();
        foreach (var file in files)
        {
            var name = Path.GetFileName(file);
            await using var content = File.OpenRead(file);
            var records = await FileReader.ReadAsync(name, content, settings.Ingest, default);
            var address = ArtifactStore.Address("records", name);
            await store.EnsureAsync(address, writer => writer.WriteAsync(records), default);
            stored.Add(new RunFile(name, name, address));
        }

        var artifacts = await new Clean.CleanStage(store).RunAsync(
            settings,
            new RunArtifacts { Files = stored },
            default
        );
        artifacts = await new FeaturesStage(store).RunAsync(settings, artifacts, default);
        var inputs = new ForecastInputs(store, new ModelInputs(store), artifacts, default);
        var (history, economics) = await inputs.EveryOriginAsync();
        var reports = await inputs.MonthsAsync();
        var vintages = await (await store.OpenAsync(artifacts.History!, default)).ReadAsync(HistoryTables.Series);
        Directory.Delete(folder, recursive: true);
        return new ShortRunBacktester(
            history,
            economics,
            reports,
            Outcomes.Find(history.Places, vintages, settings.Validate.MaxImputedShare)
        );
    }

    public Accuracy[] Score(EnsembleSettings ensemble, Func<SeriesKey, bool> wanted)
    {
        var settings = new ModelSettings { Ensemble = ensemble };
        var scorer = new Scorer(history.Places, outcomes.Where(outcome => wanted(outcome.Key)));
        foreach (var family in Family.Of(history))
        {
            var forecaster = new Forecaster(history, settings, economics, economics)
            {
                Models = Models,
                Monthly = new MonthlyLayer(family, history, reports, ensemble, economics, economics),
            };
            var weighting = new LearntWeights(ensemble);
            foreach (var origin in family.Origins.SkipLast(1))
            {
                var forecast = forecaster.From(family, origin, Fits(family, origin, settings), weighting);
                scorer.Add(forecast.Paths.Where(path => path.Model is ModelNames.Ensemble or ModelNames.Drift));
            }
        }

        return [.. scorer.ByOrigin()];
    }

    private List<Fit> Fits(Family family, int origin, ModelSettings settings) =>
        [
            .. from kind in family.Kinds
            where kind.Origins.Contains(origin)
            let panel = history.Panel(kind.Level, kind.Sector, origin, settings, economics)
            from model in Models
            from fit in model.Fit(panel)
            select fit with
            {
                Panel = kind.Level,
            },
        ];
}
