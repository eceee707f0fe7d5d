using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain.Settings;
using PvPipeline.Models.Core;
using PvPipeline.Storage.Artifacts;

namespace PvPipeline.Hosting.Workers;

/// <summary>
/// Loads a run's history and economics once for all its work items and its forecasts, and lets them go when nothing
/// has asked for a while.
/// </summary>
public sealed class ModelInputs(ArtifactStore store)
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private (ArtifactRef History, ArtifactRef Economics) loadedKey;
    private Task<(History, EconomicsIndex)>? loaded;
    private int users;

    /// <summary>Runs <paramref name="work"/> on the run's inputs.</summary>
    public async Task<T> UseAsync<T>(
        RunArtifacts artifacts,
        Func<History, EconomicsIndex, T> work,
        CancellationToken cancellation
    )
    {
        var key = (artifacts.History!, artifacts.Economics[RunSettings.Baseline]);
        Task<(History, EconomicsIndex)> loading;
        lock (gate)
        {
            if (loaded is null || loaded.IsFaulted || loadedKey != key)
            {
                // Other items wait for the same load, so one caller's cancellation must not end it.
                loadedKey = key;
                loaded = Task.Run(() => LoadAsync(key.Item1, key.Item2), CancellationToken.None);
            }

            loading = loaded;
            users++;
        }

        try
        {
            var (history, economics) = await loading.WaitAsync(cancellation);
            return work(history, economics);
        }
        finally
        {
            _ = ReleaseAsync();
        }
    }

    private async Task ReleaseAsync()
    {
        await Task.Delay(Idle);
        lock (gate)
        {
            loaded = --users == 0 ? null : loaded;
        }
    }

    private async Task<(History, EconomicsIndex)> LoadAsync(ArtifactRef historyRef, ArtifactRef economicsRef)
    {
        var economics = Task.Run(async () =>
            new EconomicsIndex(
                await (await store.OpenAsync(economicsRef, CancellationToken.None)).ReadAsync(EconomicsTables.Economics)
            )
        );
        var tables = await store.OpenAsync(historyRef, CancellationToken.None);
        var history = new History(
            await tables.ReadAsync(HistoryTables.Places),
            await tables.ReadAsync(HistoryTables.Series),
            await tables.ReadAsync(HistoryTables.Detail),
            await tables.ReadAsync(HistoryTables.Traits)
        );
        return (history, await economics);
    }
}
