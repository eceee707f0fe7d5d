using PvPipeline.Contracts.Tables;
using PvPipeline.Domain;
using PvPipeline.Results;

namespace PvPipeline.Portal.Packs;

/// <summary>The backtest scores, pooled over origins, and the ensemble's weights.</summary>
internal static class Trust
{
    public static async Task<object> OfAsync(RunResults run)
    {
        var regions = await run.ScoresAsync(ScoreTables.Regions, row =>
            row.Model is ModelNames.Ensemble or ModelNames.Drift
        );
        var drift = regions.Where(row => row.Model == ModelNames.Drift).ToDictionary(KeyOf, row => row.AddedWape);
        var weights = (await run.WeightsAsync())
            .GroupBy(row => (row.Level, row.Sector, row.Measure))
            .Select(cell => new
            {
                cell.Key.Level,
                cell.Key.Sector,
                cell.Key.Measure,
                Rows = cell.GroupBy(row => row.Origin)
                    .MaxBy(origin => origin.Key)!
                    .Where(row => row.Weight > 0)
                    .Select(row => new
                    {
                        row.Model,
                        row.Horizon,
                        row.Weight,
                    }),
            });
        var cells = (await run.ScoresAsync(ScoreTables.Accuracy)).GroupBy(row => (row.Level, row.Sector, row.Measure));
        return new
        {
            Cells = cells
                .OrderBy(cell => cell.Key)
                .Select(cell => new
                {
                    cell.Key.Level,
                    cell.Key.Sector,
                    cell.Key.Measure,
                    Regions = cell.Max(row => row.Regions),
                    Near = cell.Where(row => row.Horizon <= 2)
                        .GroupBy(row => row.Model)
                        .ToDictionary(model => model.Key, Pool),
                    ByHorizon = cell.GroupBy(row => (row.Model, row.Horizon))
                        .Select(rows => new
                        {
                            rows.Key.Model,
                            rows.Key.Horizon,
                            Score = Pool(rows),
                        }),
                    ByOrigin = cell.Where(row => row is { Horizon: 1, Model: ModelNames.Ensemble or ModelNames.Drift })
                        .Select(row => new
                        {
                            row.Model,
                            row.Origin,
                            Error = row.AddedWape,
                        }),
                }),
            Regions = regions
                .Where(row => row.Model == ModelNames.Ensemble)
                .ToDictionary(
                    row => Pack.Id(KeyOf(row)),
                    row => new
                    {
                        row.Forecasts,
                        Error = Rounded(row.AddedWape),
                        Drift = Rounded(drift.GetValueOrDefault(KeyOf(row))),
                    }
                ),
            Weights = weights,
        };
    }

    private static object Pool(IEnumerable<Accuracy> rows) =>
        new
        {
            Error = RunSummary.AddedWape(rows),
            Forecasts = rows.Sum(row => row.Regions),
            Mape = Mean(rows, row => row.Mape),
            Coverage80 = Mean(rows, row => row.Coverage80),
            Coverage95 = Mean(rows, row => row.Coverage95),
        };

    private static double? Mean(IEnumerable<Accuracy> rows, Func<Accuracy, double?> score) =>
        rows.Where(row => score(row) is not null).Sum(row => row.Regions) is > 0 and var count
            ? rows.Sum(row => score(row) * row.Regions) / count
            : null;

    private static double? Rounded(double? error) => error is { } known ? Math.Round(known, 4) : null;

    private static SeriesKey KeyOf(RegionAccuracy row) => new(row.Level, row.Region, row.Sector, row.Measure);
}
