using PvPipeline.Domain;

namespace PvPipeline.Results;

/// <summary>A place in one sector.</summary>
internal readonly record struct PlaceSector(Level Level, string Region, Sector Sector);

/// <summary>A quantity's value for one place in any year; null where it is not known.</summary>
internal delegate double? ByYear(int year);

/// <summary>Something that the workbook shows by year.</summary>
/// <param name="Meaning">For the sheet of units.</param>
/// <param name="ReadAsync">Gives the places that have the quantity under a scenario.</param>
internal sealed record Quantity(
    string Label,
    string Meaning,
    Func<RunResults, string, Task<Dictionary<PlaceSector, ByYear>>> ReadAsync
)
{
    /// <summary>What every place and territory is shown with.</summary>
    public static IReadOnlyList<Quantity> Main { get; } =
    [
        Total("Systems", "Solar systems installed by the end of the year.", Measure.Systems),
        Total("kW DC", "Their panels' rated power.", Measure.Kw),
    ];

    /// <summary>What is derived from those, and adds up as they do.</summary>
    public static IReadOnlyList<Quantity> Derived { get; } =
    [
        Energy("kW AC", "Inverter capacity in service at the end of the year, less retirements.", (path, year) =>
            path.KwAcIn(year)
        ),
        Energy("MWh", "Output during the year, in typical weather, with part years for new systems.", (path, year) =>
            path.MwhIn(year)
        ),
        Battery("Batteries", "Solar systems that have a battery at the end of the year.", (path, year) =>
            path.SystemsIn(year)
        ),
        Battery("Battery kW", "Those batteries' power.", (path, year) => path.KwIn(year)),
        Battery("Battery kWh", "The energy that they can hold.", (path, year) => path.KwhIn(year)),
    ];

    /// <summary>The bounds of the 80% intervals, which do not add up.</summary>
    public static IReadOnlyList<Quantity> Bounds { get; } =
    [
        Bound("Systems, low", "One chance in ten that there are fewer.", Measure.Systems, path => path.P10),
        Bound("Systems, high", "One chance in ten that there are more.", Measure.Systems, path => path.P90),
        Bound("kW DC, low", "One chance in ten that it is less.", Measure.Kw, path => path.P10),
        Bound("kW DC, high", "One chance in ten that it is more.", Measure.Kw, path => path.P90),
    ];

    private static Quantity Total(string label, string meaning, Measure measure) =>
        new(label, meaning, async (run, scenario) =>
        {
            var history = (await run.HistoryAsync()).ToDictionary(series => series.Key);
            return (await EnsembleAsync(run, scenario, measure)).ToDictionary(KeyOf, path =>
            {
                var past = history.GetValueOrDefault(path.Key);
                return (ByYear)(year => year > path.Origin ? At(path, path.Total, year) : PastTotal(past, year));
            });
        });

    private static double? PastTotal(Series? series, int year) =>
        series is { OpeningStock: true } && year < series.FirstYear ? null : series?.TotalIn(year);

    private static Quantity Bound(string label, string meaning, Measure measure, Func<ForecastPath, double[]> bound) =>
        new(label, $"{meaning} Bounds do not add up over places.", async (run, scenario) =>
            (await EnsembleAsync(run, scenario, measure))
                .Where(path => path.HasIntervals)
                .ToDictionary(KeyOf, path => (ByYear)(year => At(path, bound(path), year)))
        );

    private static Quantity Energy(string label, string meaning, Func<EnergyPath, int, double?> valueIn) =>
        new(label, meaning, async (run, scenario) =>
            (await run.EnergyAsync(scenario)).ToDictionary(
                path => new PlaceSector(path.Level, path.Region, path.Sector),
                path => (ByYear)(year => year < path.FirstYear ? null : valueIn(path, year))
            )
        );

    private static Quantity Battery(string label, string meaning, Func<BatteryPath, int, double> valueIn) =>
        new(label, meaning, async (run, scenario) =>
            (await run.BatteriesAsync(scenario)).ToDictionary(
                path => new PlaceSector(path.Level, path.Region, path.Sector),
                path => (ByYear)(year => year < path.FirstYear ? null : valueIn(path, year))
            )
        );

    private static async Task<IEnumerable<ForecastPath>> EnsembleAsync(
        RunResults run,
        string scenario,
        Measure measure
    ) =>
        (await run.ExportedPathsAsync(scenario)).Where(path =>
            path.Model == ModelNames.Ensemble && path.Measure == measure
        );

    private static PlaceSector KeyOf(ForecastPath path) => new(path.Level, path.Region, path.Sector);

    private static double? At(ForecastPath path, double[] values, int year) =>
        year > path.Origin ? values[year - path.Origin - 1] : null;
}
