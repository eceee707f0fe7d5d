using PvPipeline.Domain;
using PvPipeline.Models.Core;

namespace PvPipeline.Models.Diffusion;

/// <summary>An estimate teaches no model, so a curve is fitted to the years before a place's sources end.</summary>
internal static class ObservedYears
{
    /// <summary>
    /// How many of a member's last years are estimates, in part or whole. At least one year of additions is always
    /// left.
    /// </summary>
    public static int EstimatedYears(this Member member)
    {
        var series = member.Systems ?? member.Kw!;
        if (series.ObservedThrough is not { } through)
        {
            return 0;
        }

        var lastObserved = YearMonth.EndOf(through).LastWholeYear;
        var hasAdditionsBy =
            series.FirstAddedYear <= lastObserved && (member.Kw ?? series).FirstAddedYear <= lastObserved;
        return hasAdditionsBy ? series.Origin - lastObserved : 0;
    }

    /// <summary>The member as it stood so many years before its origin.</summary>
    public static Member Without(this Member member, int lastYears) =>
        lastYears == 0
            ? member
            : member with
            {
                Systems = member.Systems?.Without(lastYears),
                Kw = member.Kw?.Without(lastYears),
            };

    private static Series Without(this Series series, int lastYears) =>
        series with
        {
            Origin = series.Origin - lastYears,
            Total = series.Total[..^lastYears],
            Imputed = series.Imputed[..^lastYears],
            Estimated = [],
            EstimateError = [],
            ObservedThrough = null,
        };
}
