using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;

namespace PvPipeline.Results;

/// <summary>A territory's forecast by the ensemble, for the years after <paramref name="Origin"/>.</summary>
/// <param name="Start">The total at the origin.</param>
/// <param name="Estimated">The part of each total that rests on estimated shares of places.</param>
public sealed record TerritoryPath(
    Territory Territory,
    Sector Sector,
    Measure Measure,
    int Origin,
    double Start,
    double[] Total,
    double[] Estimated
);

/// <param name="EstimatedShare">The fraction of the total that rests on estimated shares of places.</param>
/// <param name="Coverage">The fraction of the territory's homes that lie in places which the run forecasts.</param>
/// <param name="ShareOfReported">See <see cref="Results.Territory.OfReported"/>.</param>
public readonly record struct TerritoryRow(
    string Kind,
    string Territory,
    string Name,
    Sector Sector,
    string Scenario,
    Measure Measure,
    int Year,
    double Added,
    double Total,
    double EstimatedShare,
    double Coverage,
    double? ShareOfReported
);

/// <summary>A run's forecasts by utility, balancing authority, ISO and users' own territories.</summary>
public static class TerritoryResults
{
    /// <summary>By kind and id; none where the run has no counties.</summary>
    public static Task<IReadOnlyList<Territory>> TerritoriesAsync(this RunResults run) =>
        run.OnceAsync<IReadOnlyList<Territory>>("territories", async () =>
        {
            var history = await run.HistoryAsync();
            if (!history.Any(series => series.Level == Level.County))
            {
                return [];
            }

            var tables = await run.OpenAsync(run.Artifacts.History!);
            var map = new TerritoryMap(await run.PlacesAsync(), history)
            {
                Overlays = await tables.ReadAsync(TerritoryTables.Overlays),
                ServiceAreas = await tables.ReadAsync(TerritoryTables.ServiceAreas),
                UtilityTotals = await tables.ReadAsync(RecordTables.UtilityTotals),
            };
            return map.Territories();
        });

    /// <summary>A territory by its id or else its name, in any case; null where the run has none such.</summary>
    public static async Task<Territory?> FindTerritoryAsync(this RunResults run, string kind, string idOrName)
    {
        var ofKind = (await run.TerritoriesAsync()).Where(territory => Same(territory.Kind, kind)).ToList();
        return ofKind.Find(territory => Same(territory.Id, idOrName))
            ?? ofKind.Find(territory => Same(territory.Name, idOrName));

        static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);
    }

    public static Task<TerritoryPath[]> TerritoryPathsAsync(this RunResults run, string scenario) =>
        run.OnceAsync<TerritoryPath[]>($"territories/{scenario}", async () =>
        {
            var paths = (await run.ExportedPathsAsync(scenario))
                .Where(path => path.Model == ModelNames.Ensemble)
                .ToDictionary(path => path.Key);
            return [.. (await run.TerritoriesAsync()).SelectMany(territory => Sum(territory, paths))];
        });

    public static async Task<IEnumerable<TerritoryRow>> TerritoryRowsAsync(this RunResults run)
    {
        var all = new List<(string Scenario, TerritoryPath Path)>();
        foreach (var scenario in run.Scenarios)
        {
            all.AddRange((await run.TerritoryPathsAsync(scenario)).Select(path => (scenario, path)));
        }

        return all.OrderBy(one => SortKey(one.Scenario, one.Path), StringComparer.Ordinal)
            .SelectMany(one => Rows(one.Scenario, one.Path));
    }

    private static string SortKey(string scenario, TerritoryPath path) =>
        string.Join('\0', path.Territory.Kind, path.Territory.Id, path.Sector.Name(), scenario, path.Measure.Name());

    private static IEnumerable<TerritoryRow> Rows(string scenario, TerritoryPath path)
    {
        var before = path.Start;
        foreach (var (index, total) in path.Total.Index())
        {
            yield return new TerritoryRow(
                path.Territory.Kind,
                path.Territory.Id,
                path.Territory.Name,
                path.Sector,
                scenario,
                path.Measure,
                path.Origin + 1 + index,
                total - before,
                total,
                total > 0 ? Math.Round(path.Estimated[index] / total, 4) : 0,
                Math.Round(path.Territory.Coverage[path.Sector], 4),
                path.Territory.OfReported.TryGetValue(path.Sector, out var ratio) ? Math.Round(ratio, 2) : null
            );
            before = total;
        }
    }

    private static IEnumerable<TerritoryPath> Sum(Territory territory, Dictionary<SeriesKey, ForecastPath> paths)
    {
        var kinds =
            from part in territory.Parts
            from measure in Measures.Both
            let path = paths.GetValueOrDefault(new SeriesKey(part.Level, part.Region, part.Sector, measure))
            where path is not null
            group (Part: part, Path: path) by (part.Sector, Measure: measure);
        foreach (var kind in kinds)
        {
            var first = kind.First().Path;
            var total = new double[first.Total.Length];
            var estimated = new double[total.Length];
            foreach (var (part, path) in kind)
            {
                for (var i = 0; i < total.Length; i++)
                {
                    total[i] += part.Share * path.Total[i];
                    estimated[i] += part.Estimated ? part.Share * path.Total[i] : 0;
                }
            }

            var start = kind.Sum(one => one.Part.Share * one.Path.Start);
            yield return new TerritoryPath(
                territory,
                first.Sector,
                first.Measure,
                first.Origin,
                start,
                total,
                estimated
            );
        }
    }
}
