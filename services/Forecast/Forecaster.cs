using PvPipeline.Domain;
using PvPipeline.Domain.Settings;
using PvPipeline.Forecast.Monthly;
using PvPipeline.Models;
using PvPipeline.Models.Core;
using PvPipeline.Models.Ensemble;

namespace PvPipeline.Forecast;

internal sealed record OriginForecast(List<Fit> Fits, List<ForecastPath> Paths)
{
    /// <summary>At the latest origin only.</summary>
    public List<MonthlyPath> Months { get; init; } = [];
}

/// <summary>Every model's additions from one origin, before they are combined.</summary>
internal sealed record ProjectedOrigin(int Origin, int Years, List<Fit> Fits, List<ProjectedPanel> Panels);

/// <param name="Unmoved">
/// Under a scenario, what the models whose weight grows forecast without it; null for the baseline itself.
/// </param>
internal sealed record ProjectedPanel(Panel Panel, List<Additions> Measures, List<Additions>? Unmoved);

/// <summary>
/// Makes every forecast of one family from one origin. Backtests, the latest year and scenarios all come this way.
/// </summary>
internal sealed class Forecaster(
    History history,
    ModelSettings settings,
    EconomicsIndex baseline,
    EconomicsIndex scenario
)
{
    public ModelGuard Guard { get; init; } = new();

    public IReadOnlyList<IModel> Models { get; init; } = ModelList.All;

    /// <summary>That of the family being forecast; null to forecast from whole years alone.</summary>
    public MonthlyLayer? Monthly { get; init; }

    public OriginForecast From(Family family, int origin, List<Fit> fits, IEnsembleWeights weighting) =>
        Combine(Project(family, origin, fits), weighting);

    public ProjectedOrigin Project(Family family, int origin, List<Fit> fits)
    {
        var years = Horizon.End(origin, family.Origins[^1]) - origin;
        var projector = new PanelProjector(history, fits.ToLookup(fit => fit.Model), Guard, years);
        var panels = new List<ProjectedPanel>();
        foreach (var kind in family.Kinds.Where(kind => years > 0 && kind.Origins.Contains(origin)))
        {
            var panel = history.Panel(kind.Level, kind.Sector, origin, settings, baseline, scenario);
            var measures = projector.Project(panel, Models);
            panels.Add(new ProjectedPanel(panel, measures, WithoutScenario(projector, kind, origin)));
        }

        return new ProjectedOrigin(origin, years, fits, panels);
    }

    /// <summary>A family's origins must come in order, since each learns from those before it.</summary>
    public OriginForecast Combine(ProjectedOrigin projected, IEnsembleWeights weighting)
    {
        var (origin, years, fits, panels) = projected;
        var sets = new List<Additions>();
        var mixes = new List<Mix>();
        foreach (var (panel, measures, unmoved) in panels)
        {
            foreach (var (i, additions) in measures.Index())
            {
                var mix = weighting.For(additions, years);
                additions.ByModel[ModelNames.Ensemble] = Blend.Of(additions, mix.Weights, years, unmoved?[i]);
                mixes.Add(mix);
            }

            KwFromSystems.Apply(panel, measures);
            sets.AddRange(measures);
        }

        var months = Monthly?.Move(origin, sets, mixes);
        var paths = sets.Zip(mixes, (additions, mix) => (Additions: additions, mix.Spreads))
            .GroupBy(set => set.Additions.Series[0].Series.Measure)
            .AsParallel()
            .AsOrdered()
            .Select(measure => new Hierarchy(history, [.. measure]).Paths())
            .ToList();
        sets.ForEach(weighting.Finished);
        List<ForecastPath> all = [.. paths.SelectMany(measure => measure)];
        return new OriginForecast(fits, all) { Months = months?.Paths(all) ?? [] };
    }

    private List<Additions>? WithoutScenario(PanelProjector projector, PanelKind kind, int origin)
    {
        if (ReferenceEquals(scenario, baseline))
        {
            return null;
        }

        var panel = history.Panel(kind.Level, kind.Sector, origin, settings, baseline);
        return projector.Project(panel, Models.Where(model => WeightLearner.GrowsWithHorizon(model.Name)));
    }
}
