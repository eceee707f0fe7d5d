using PvPipeline.Domain;
using PvPipeline.Domain.Settings;

namespace PvPipeline.Results;

/// <summary>
/// Joins a run's history to its forecasts, and the places to their parents. Size classes are left out.
/// </summary>
internal static class Fleets
{
    /// <summary>Every place and sector that is forecast, in the order of the exports.</summary>
    public static Task<IReadOnlyList<Fleet>> FleetsAsync(this RunResults run, string scenario) =>
        run.OnceAsync<IReadOnlyList<Fleet>>($"fleets/{scenario}", async () =>
            Join(
                await run.PlacesAsync(),
                await run.HistoryAsync(),
                await run.ExportedPathsAsync(scenario),
                run.Settings
            )
        );

    /// <summary>The size taken for a system where a history has only one of the two measures.</summary>
    public static double KwPerSystem(RunSettings settings, Sector sector)
    {
        var sizes = settings.Models.Diffusion;
        if (sector == Sector.Residential)
        {
            return sizes.ResidentialKwPerSystem;
        }

        return sector == Sector.All ? sizes.AllKwPerSystem : sizes.CommercialKwPerSystem;
    }

    /// <summary>Every scenario's values of one kind, in order of place, sector and then scenario.</summary>
    public static async Task<IEnumerable<(string Scenario, T Value)>> InEveryScenarioAsync<T>(
        this RunResults run,
        Func<string, Task<IReadOnlyList<T>>> values,
        Func<T, Fleet> fleetOf
    )
    {
        var all = new List<(string Scenario, T Value)>();
        foreach (var scenario in run.Scenarios)
        {
            all.AddRange((await values(scenario)).Select(value => (scenario, value)));
        }

        return all.Sorted(one => KeyOf(fleetOf(one.Value)), one => one.Scenario);
    }

    private static SeriesKey KeyOf(Fleet fleet) => new(fleet.Place.Level, fleet.Place.Region, fleet.Sector, Measure.Kw);

    private static List<Fleet> Join(
        Dictionary<(Level, string), Place> places,
        Series[] history,
        ForecastPath[] paths,
        RunSettings settings
    )
    {
        var forecasts = paths.Where(path => path.Model == ModelNames.Ensemble).ToDictionary(path => path.Key);
        var forecast = history
            .Where(series => !series.Sector.IsSizeClass() && forecasts.ContainsKey(series.Key))
            .ToList();
        var firstYears = forecast
            .GroupBy(series => SeriesFamily.Of(series.Level, series.Sector))
            .ToDictionary(family => family.Key, family => family.Min(series => series.FirstYear));
        var fleets = new Dictionary<(Level, string, Sector), Fleet>();
        foreach (var measures in forecast.GroupBy(series => (series.Level, series.Region, series.Sector)))
        {
            var (level, region, sector) = measures.Key;
            var firstYear = firstYears[SeriesFamily.Of(level, sector)];
            fleets[measures.Key] = Create(places[(level, region)], [.. measures], forecasts, firstYear);
        }

        // In this order each county is complete before its ZIPs, and each parent adds its children in a fixed order.
        var sorted = fleets.Values.Sorted(KeyOf).ToList();
        foreach (var fleet in sorted)
        {
            if (fleet.Place.Parent is { } parent)
            {
                fleet.Parent = fleets.GetValueOrDefault((fleet.Place.ParentLevel, parent, fleet.Sector));
            }

            if (fleet.Place.Level != Level.Zip)
            {
                fleet.Parent?.Children.Add(fleet);
            }

            AssumeMissingMeasure(fleet, KwPerSystem(settings, fleet.Sector));
        }

        return sorted;
    }

    private static Fleet Create(
        Place place,
        List<Series> measures,
        Dictionary<SeriesKey, ForecastPath> forecasts,
        int firstYear
    )
    {
        var systems = measures.Find(series => series.Measure == Measure.Systems);
        var kw = measures.Find(series => series.Measure == Measure.Kw);
        var main = kw ?? systems!;
        return new Fleet(place, main.Sector, firstYear, main.Origin)
        {
            FirstAddedYear = main.FirstAddedYear,
            ImputedShare = kw is { Last: > 0 } ? kw.Imputed[^1] / kw.Last : 0,
            Systems = TotalsOf(systems),
            Kw = TotalsOf(kw),
        };

        double[] TotalsOf(Series? series)
        {
            if (series is null)
            {
                return [];
            }

            var past = Enumerable.Range(firstYear, series.Origin - firstYear + 1).Select(series.TotalIn);
            return [.. past, .. forecasts[series.Key].Total];
        }
    }

    private static void AssumeMissingMeasure(Fleet fleet, double kwPerSystem)
    {
        if (fleet.Kw is [])
        {
            fleet.Assumed = Measure.Kw;
            fleet.Kw = Convert(fleet, Measure.Systems, kwPerSystem);
        }
        else if (fleet.Systems is [])
        {
            fleet.Assumed = Measure.Systems;
            fleet.Systems = Convert(fleet, Measure.Kw, 1 / kwPerSystem);
        }
    }

    private static double[] Convert(Fleet fleet, Measure known, double factor)
    {
        if (fleet.Host == fleet)
        {
            return Array.ConvertAll(fleet[known], total => total * factor);
        }

        // A ZIP takes its share of the county's, so that the ZIPs still add up to it.
        var totals = new double[fleet.Years];
        var total = 0.0;
        for (var year = fleet.FirstYear; year <= Horizon.LastYear; year++)
        {
            total += fleet.Host.AddedIn(known.Other(), year) * fleet.ShareOfHost(known, year);
            totals[year - fleet.FirstYear] = total;
        }

        return totals;
    }
}
