using PvPipeline.Contracts.Runs;
using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Storage.Artifacts;

namespace PvPipeline.Forecast;

/// <summary>
/// Hands out one family's fits, an origin at a time. There are millions, so a work item is read when its first origin
/// is asked for, and each fit is let go once it is handed out.
/// </summary>
internal sealed class StoredFits(List<(WorkItem Item, Artifact Output)> items)
{
    private readonly Dictionary<int, Fit[]>?[] byOrigin = new Dictionary<int, Fit[]>?[items.Count];

    /// <summary>An origin's fits, in the order of the work items. Each origin can be taken once.</summary>
    public async Task<List<Fit>> TakeAsync(int origin, CancellationToken cancellation)
    {
        var due = Enumerable
            .Range(0, items.Count)
            .Where(i => byOrigin[i] is null && items[i].Item.FirstOrigin <= origin);
        await Parallel.ForEachAsync(due, cancellation, async (i, _) =>
        {
            var stored = await items[i].Output.ReadAsync(ForecastTables.Fits);
            byOrigin[i] = stored.GroupBy(fit => fit.Origin).ToDictionary(same => same.Key, same => same.ToArray());
        });

        var fits = new List<Fit>();
        foreach (var item in byOrigin)
        {
            if (item is not null && item.Remove(origin, out var own))
            {
                fits.AddRange(own);
            }
        }

        return fits;
    }
}
