using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Domain.Settings;
using PvPipeline.Forecast.Monthly;
using PvPipeline.Hosting.Workers;
using PvPipeline.Models.Core;
using PvPipeline.Storage.Artifacts;

namespace PvPipeline.Forecast;

/// <summary>
/// Reads what one run's forecasts need, and only once something turns out not to be in the store already.
/// </summary>
internal sealed class ForecastInputs(
    ArtifactStore store,
    ModelInputs shared,
    RunArtifacts artifacts,
    CancellationToken cancellation
)
{
    private Task<(History, EconomicsIndex)>? baseline;
    private Task<MonthlyInputs>? months;

    /// <summary>The baseline's results at the latest origins, where this run has just made them.</summary>
    public (Fit[] Fits, ForecastPath[] Paths)? Latest { get; set; }

    public Task<(History History, EconomicsIndex Economics)> EveryOriginAsync() =>
        baseline = shared.UseAsync(artifacts, (history, economics) => (history, economics), cancellation);

    /// <summary>At least the latest origins; all of them if they have been read anyway.</summary>
    public Task<(History History, EconomicsIndex Economics)> LatestOriginsAsync() => baseline ??= LoadLatestAsync();

    public async Task<EconomicsIndex> EconomicsAsync(ArtifactRef economics, int[]? origins = null) =>
        new(
            await (await store.OpenAsync(economics, cancellation)).ReadAsync(
                EconomicsTables.Economics,
                _ => true,
                origins
            )
        );

    public Task<MonthlyInputs> MonthsAsync() => months ??= LoadMonthsAsync();

    public async Task<Stock[]> StocksAsync() =>
        await (await store.OpenAsync(artifacts.History!, cancellation)).ReadAsync(HistoryTables.Stocks);

    public async Task<PlaceKey[]> DescribedAsync() =>
        await (await store.OpenAsync(artifacts.History!, cancellation)).ReadAsync(HistoryTables.Described);

    public async Task<StoredFits> FitsAsync(Family family)
    {
        var items = new List<(WorkItem Item, Artifact Output)>();
        foreach (var address in artifacts.Fits)
        {
            var output = await store.OpenAsync(address, cancellation);
            items.Add((await output.ReadAsync(ForecastTables.Item), output));
        }

        return new StoredFits(items.FindAll(one => family.Holds(one.Item.Level, one.Item.Sector)));
    }

    private async Task<MonthlyInputs> LoadMonthsAsync()
    {
        var tables = await store.OpenAsync(artifacts.History!, cancellation);
        return new MonthlyInputs(
            await tables.ReadAsync(HistoryTables.Months),
            await tables.ReadAsync(HistoryTables.Applications)
        );
    }

    private async Task<(History, EconomicsIndex)> LoadLatestAsync()
    {
        var tables = await store.OpenAsync(artifacts.History!, cancellation);
        var report = await tables.ReadAsync(HistoryTables.Report);
        int[] origins = [.. report.Coverage.Select(coverage => coverage.LastYear)];
        var economics = Task.Run(
            () => EconomicsAsync(artifacts.Economics[RunSettings.Baseline], origins),
            cancellation
        );
        var history = new History(
            await tables.ReadAsync(HistoryTables.Places),
            await tables.ReadLatestSeriesAsync(),
            await tables.ReadAsync(HistoryTables.Detail),
            await tables.ReadAsync(HistoryTables.Traits)
        );
        return (history, await economics);
    }
}
