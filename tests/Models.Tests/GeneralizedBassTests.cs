using PvPipeline.Domain.Settings;
using PvPipeline.Models.Core;
using PvPipeline.Models.Diffusion;
using PvPipeline.Models.Diffusion.Commercial;
using static PvPipeline.Models.Tests.Panels;

namespace PvPipeline.Models.Tests;

/// <summary>
/// Series are simulated from Tables I to III of Wang, Yu and Johnson (2017), over 168 months as there.
/// </summary>
public class GeneralizedBassTests
{
    private const string Name = "generalized-bass";
    private const int FirstYear = Origin - 13;

    private static readonly Class Large = new(Sector.CommercialLarge, 30_000, 0.0649, 210, 0.0289, -14.4, 17, true);
    private static readonly Class Medium = new(Sector.CommercialMedium, 200_000, 0.00828, 113, 0.0245, -71.5, 9, false);
    private static readonly Class Small = new(Sector.CommercialSmall, 400_000, 0.00328, 1570, 0.0531, 0, 0, false);

    [Theory]
    [InlineData(3, 0.0649, 210, 0.0289, -14.4)]
    [InlineData(5, 0.0497, 701, 0.0356, -23.7)]
    [InlineData(7, 0.0458, 1210, 0.0396, -22.3)]
    public void Table_I_comes_back_with_each_window(int window, double c, double a, double b, double beta)
    {
        var truth = Large with { C = c, A = a, B = b, Beta = beta };

        var fit = Model(Name)
            .Fit(Of(truth.Member()) with { Settings = new() { Diffusion = new() { SmoothingMonths = window } } })
            .Single();

        Assert.Equal(Fit.Ok, fit.Status);
        AssertNear(fit, ("c", c), ("a", a), ("b", b), ("beta", beta), ("delay_months", 17));
        Assert.True(fit["rmse"] < fit["bass_rmse"] / 100);
    }

    [Fact]
    public void The_same_series_is_fitted_anew_under_other_settings_or_prices()
    {
        var member = Large.Member();
        var wider = new ModelSettings { Diffusion = new() { SmoothingMonths = 7 } };
        var first = FitOf(Name, member);

        var again = FitOf(Name, member);
        var smoother = Model(Name).Fit(Of(member) with { Settings = wider }).Single();
        var withoutPrices = FitOf(Name, member with { Baseline = null, Economics = null });

        Assert.Equal(first.Values, again.Values);
        Assert.Equal(Model(Name).Fit(Of(Large.Member()) with { Settings = wider }).Single().Values, smoother.Values);
        Assert.NotEqual(first.Values, smoother.Values);
        Assert.StartsWith("plain-bass", withoutPrices.Status);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    public void Smoothing_is_the_mean_of_the_months_within_the_window_at_every_length(int window)
    {
        var random = new Random(window);
        for (var length = 1; length <= 30; length++)
        {
            double[] months = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(100))];
            var expected = months
                .Select((_, i) => months.Where((_, j) => Math.Abs(i - j) <= window / 2).Average())
                .ToArray();

            MonthlyShares.Smooth(months, window);

            Assert.Equal(expected, months);
        }
    }

    [Fact]
    public void P_and_q_follow_from_a_and_b() =>
        AssertNear(FitOf(Name, Large.Member()), ("p", 1.37e-4), ("q", 2.876e-2));

    [Fact]
    public void Table_II_comes_back_once_incentives_are_dropped()
    {
        // Rebates that swing from year to year, and that these customers ignore.
        var member = Medium.Member();
        member = member.WithEconomics(_ =>
            member.Baseline with
            {
                RebateUsdPerW = Yearly(year => year % 2 == 0 ? 0 : 0.5 * Price(year)),
            }
        );

        var fit = FitOf(Name, member);

        Assert.Equal("price-only", fit.Status);
        AssertNear(fit, ("c", 0.00828), ("a", 113), ("b", 0.0245), ("beta", -71.5), ("delay_months", 9));
    }

    [Fact]
    public void Table_III_mostly_falls_back_to_plain_Bass_and_comes_back()
    {
        var fits = Simulation
            .Counts(Small.Months())
            .Take(60)
            .Select(months => FitOf(Name, Small.Member(months)))
            .ToList();
        var plain = fits.FindAll(fit => fit.Status == "plain-bass");

        Assert.InRange(plain.Count, 45, 60);
        Assert.All(plain, fit => Assert.Equal((null, fit["bass_rmse"]), (fit.Find("beta"), fit["rmse"])));
        Assert.Equal(0.00328, plain.Average(fit => fit["c"]), 0.0001);
        Assert.Equal(0.0531, plain.Average(fit => fit["b"]), 0.001);
    }

    [Fact]
    public void Simulated_counts_give_the_parameters_back_within_honest_intervals()
    {
        // A pool large enough that the first month has a system, so that every run starts its clock there.
        var truth = Large with { Pool = 1_500_000 };

        Simulation.AssertRecovered(
            [.. Simulation.Counts(truth.Months()).Select(months => FitOf(Name, truth.Member(months)))],
            ("c", 0.0649),
            ("a", 210),
            ("b", 0.0289),
            ("beta", -14.4),
            ("delay_months", 17),
            ("p", 0.0289 / 211),
            ("q", 0.0289 * 210 / 211)
        );
    }

    [Fact]
    public void The_projection_continues_the_curve_and_the_credits_end_slows_it_after_the_delay()
    {
        var member = Large.Member();
        var ended = member with
        {
            Economics = member.Baseline with { CreditUsdPerW = Yearly(year => year > 2022 ? 0 : Credit(year)) },
        };

        var (baseline, scenario) = (Forecast(Name, member, 5), Forecast(Name, ended, 5));

        Assert.Equal(Large.Months(228)[168..].Chunk(12).Select(year => year.Sum()), baseline, (a, b) =>
            Math.Abs(a - b) < 0.05
        );
        Assert.Equal(baseline[..2], scenario[..2]);
        Assert.InRange(scenario[3] / baseline[3], 0, 0.8);
    }

    [Fact]
    public void Counterfactuals_follow_the_same_curve_under_another_price()
    {
        var member = Large.Member();

        var totals = Counterfactual
            .Totals(ClassCurve.Of(FitOf(Name, member)), member.Baseline, Origin)
            .ToDictionary(one => one.Case, one => one.Totals[13]);

        Assert.Equal(Large.Months().Sum(), totals["actual"], 0.1);
        Assert.Equal((Large with { Incentives = false }).Months().Sum(), totals["no-incentives"], 0.1);
        Assert.All([totals["no-rebate"], totals["no-credit"]], total =>
            Assert.InRange(total, totals["no-incentives"] + 1, totals["actual"] - 1)
        );
        Assert.InRange(totals["half-cost-decline"], totals["no-cost-decline"] + 1, totals["actual"] - 1);
    }

    [Fact]
    public void Counties_share_all_classes_of_their_state_by_recent_additions()
    {
        Member[] classes =
        [
            Large.Member().WithKw(300),
            (Large with { Sector = Sector.CommercialOversize, Pool = 1000 }).Member().WithKw(2000),
        ];
        Member Part(string region, double share)
        {
            var county = County(
                [.. classes[0].Systems.Added().Zip(classes[1].Systems.Added(), (a, b) => (a + b) * share)],
                region,
                sector: Sector.Commercial
            );
            return county.WithKw(classes.Sum(one => one.Kw.Last) / classes.Sum(one => one.Systems.Last));
        }

        var counties = Forecast(Name, Of(Part("34001", 0.75), Part("34003", 0.25)) with { SizeClasses = classes });

        foreach (var measure in Enum.GetValues<Measure>())
        {
            var state = classes.Sum(one => Forecast(Name, Of(one))[("34001", measure)].Sum());
            Assert.Equal(0.75, counties[("34001", measure)].Sum() / state, 1e-6);
            Assert.Equal(0.25, counties[("34003", measure)].Sum() / state, 1e-6);
        }
    }

    [Fact]
    public void Counties_without_size_classes_say_so() =>
        Assert.Equal(
            "no-size-classes",
            Model(Name).Fit(Of(County([1, 2, 3], sector: Sector.Commercial))).Single().Status
        );

    [Theory]
    [InlineData(Sector.CommercialSmall, 0, 1000 * 0.2 + 500 * 0.25)]
    [InlineData(Sector.CommercialLarge, 0, 200 * 0.9)]
    [InlineData(Sector.CommercialLarge, 6, 1200 * 0.9)]
    public void The_pool_takes_each_building_types_choices_in_its_band_of_growing_usage(
        Sector sizeClass,
        int years,
        double expected
    )
    {
        // The two adopting offices are too few, so offices choose as all twelve adopters of their band did.
        CustomerSegment[] segments =
        [
            new("school", 90_000, 1000, 2, 8, 0),
            new("school", 400_000, 200, 0, 1, 9),
            new("office", 20_000, 500, 1, 1, 0),
        ];

        Assert.Equal(expected, CustomerPool.Of(segments, sizeClass, years), 1e-9);
    }

    private static double Price(int year) =>
        year switch
        {
            < 2011 => 10,
            < 2014 => 9,
            < 2016 => 7,
            < 2018 => 6.5,
            _ => 4.5,
        };

    private static double Credit(int year) => year < 2012 ? 0 : 0.3 * Price(year);

    private static double Rebate(int year) => year < 2013 ? 0 : Math.Max(0, 2.5 - (0.3 * (year - 2013)));

    private static void AssertNear(Fit fit, params (string Name, double Value)[] expected) =>
        Assert.All(expected, one => Assert.Equal(1, fit[one.Name] / one.Value, 0.002));

    private sealed record Class(
        Sector Sector,
        double Pool,
        double C,
        double A,
        double B,
        double Beta,
        int Delay,
        bool Incentives
    )
    {
        // Eqs. 15 and 16.
        public double[] Months(int count = 168)
        {
            double Net(int year) => Price(year) - (Incentives ? Credit(year) + Rebate(year) : 0);
            double E(int month) =>
                double.Lerp(
                    Net(FirstYear - 1 + ((month + 6) / 12)),
                    Net(FirstYear + ((month + 6) / 12)),
                    (month + 6) % 12 / 12.0
                );
            double F(int t) =>
                Math.Exp(-B * (t + (Beta * Math.Log(E(Math.Max(0, t - Delay)) / E(0))))) is var e
                    ? (1 - e) / (1 + (A * e))
                    : 0;
            return [.. Enumerable.Range(1, count).Select(t => Pool * C * (F(t) - F(t - 1)))];
        }

        public Member Member(double[] months = null) =>
            Detailed(months ?? Months(), 12, sector: Sector)
                .WithEconomics(economics =>
                    economics with
                    {
                        SuitableHomes = Pool,
                        PriceUsdPerW = Yearly(Price),
                        CreditUsdPerW = Yearly(Credit),
                        RebateUsdPerW = Yearly(Rebate),
                    }
                );
    }
}
