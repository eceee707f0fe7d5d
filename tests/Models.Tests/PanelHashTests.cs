using PvPipeline.Models.Core;
using static PvPipeline.Models.Tests.Panels;

namespace PvPipeline.Models.Tests;

public class PanelHashTests
{
    [Fact]
    public void The_same_totals_have_another_fingerprint_once_their_last_year_is_an_estimate()
    {
        var member = County([10, 20, 30]);
        Series[] variants =
        [
            member.Systems,
            member.Systems with
            {
                Estimated = [0, 0, 5],
            },
            member.Systems with
            {
                EstimateError = [0, 0, 5],
            },
            member.Systems with
            {
                ObservedThrough = new Period(Origin, 12, 6),
            },
        ];

        var hashes = variants.Select(series => PanelHash.Of(Of(member with { Systems = series }))).ToList();

        Assert.Distinct(hashes);
        Assert.Equal(hashes[0], PanelHash.Of(Of(County([10, 20, 30]))));
    }
}
