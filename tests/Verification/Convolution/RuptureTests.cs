using System.Text.Json;
using MathNet.Numerics.Distributions;
using QuakePipeline.Convolution;
using static QuakePipeline.Tests.Verification.Convolution.MadeUpRuptures;

namespace QuakePipeline.Tests.Verification.Convolution;

/// <summary>Totals under <see cref="MadeUpRuptures"/>, against references that evaluate their law directly.</summary>
public sealed class RuptureTests
{
    [Fact]
    public void Each_ruptures_enumeration_weighted_by_its_rate_gives_the_curve()
    {
        var random = new Random(51);
        var town = new Town([
            .. Enumerable.Range(0, 4).Select(_ => Building.Random(random, 50_000 * random.Next(1, 5), spreadKm: 40, count: 2)),
        ]);
        var ruptures = Ruptures(side: 2, between: 0, within: 0.5);

        var curve = town.Exceedance(Quantity.Loss, ruptures, Rates, new() { Correlation = Correlation.None });

        var totals = (
            from place in ruptures.Families[0].Epicentres
            from bin in Magnitudes.Zip(Rates)
            from total in town.Enumerate(Quantity.Loss, b =>
                b.StateProbabilities(LogMedian(bin.First, place.DistanceKm(b.Place)), 0.5))
            select (Amount: total.Key, Rate: total.Value * bin.Second / 4)).ToList();
        Assert.All(curve.Points, point =>
            Close.Relative(totals.Where(total => total.Amount >= point.Threshold).Sum(total => total.Rate), point.Reached, 1e-3));
        Close.Relative(totals.Sum(total => total.Amount * total.Rate), curve.Mean, 1e-4);
        Assert.Equal(
            totals.Select(total => total.Amount)
                .Distinct()
                .Where(amount => totals.Where(total => total.Amount >= amount).Sum(total => total.Rate) >= 1e-4)
                .Max(),
            curve["return_periods"].Numbers("value")[^1]);
        Assert.All(curve["drivers"].Numbers("share").Zip(curve["drivers"].Numbers("years")).GroupBy(row => row.Second), years =>
            Assert.Equal(1, years.Sum(row => row.First.Value), 1e-4));
    }

    /// <summary>
    /// The matched method's promise, down to 1e-6 a year: within 0.5% of convolving everything, or 1% for one region of many.
    /// </summary>
    [Theory]
    [InlineData(Quantity.Loss, 400, 40, 1, 0.005)]
    [InlineData(Quantity.Count, 400, 40, 1, 0.005)]
    [InlineData(Quantity.Deaths, 100, 4, 120, 0.01)]
    public void Matched_ruptures_give_the_exhaustive_curve(
        Quantity quantity,
        int buildings,
        double spreadKm,
        int peers,
        double tolerance)
    {
        const double between = 0.35;
        var random = new Random(52);
        var town = new Town([
            .. Enumerable
                .Range(0, buildings)
                .Select(_ => Building.Random(random, 1e5 * Math.Exp(0.8 * Normal.Sample(random, 0, 1)), spreadKm)),
        ]);
        var ruptures = Ruptures(side: buildings > 100 ? 6 : 13, between, within: 0.5);

        var matched = town.Exceedance(quantity, ruptures, Rates, new(), peers);
        var exhaustive = town.Exceedance(quantity, ruptures, Rates, new() { Exhaustive = true });

        Assert.Equal(("matched", "exact"), (matched.Method, exhaustive.Method));
        var worst = exhaustive.Points.Zip(matched.Points)
            .Where(pair => pair.First.Reached > 1e-6)
            .MaxBy(pair => Math.Abs(pair.Second.Reached / pair.First.Reached - 1));
        Close.Relative(worst.First.Reached, worst.Second.Reached, tolerance, $"At {worst.First.Threshold}");
        var expected = MeanOf(town, quantity, ruptures, double.Hypot(between, 0.5));
        Close.Relative(expected, exhaustive.Mean, 2e-4);
        Close.Relative(expected, matched.Mean, 1e-3);
    }

    [Fact]
    public void Matched_ruptures_keep_the_mean()
    {
        var random = new Random(55);
        var town = new Town([.. Enumerable.Range(0, 300).Select(_ => Building.Random(random, 1e5, spreadKm: 10))]);
        var ruptures = Ruptures(side: 8, between: 0.35, within: 0.5);

        var matched = town.Exceedance(Quantity.Count, ruptures, Rates, new());

        Assert.Equal("matched", matched.Method);
        var expected = MeanOf(town, Quantity.Count, ruptures, double.Hypot(0.35, 0.5));
        Close.Relative(expected, matched.Points.Where(point => point.Threshold > 0).Sum(point => point.Reached), 1e-3);
    }

    /// <summary>Condensing must stay within the 0.5% that matching promises.</summary>
    [Theory]
    [InlineData(Quantity.Count)]
    [InlineData(Quantity.Loss)]
    public void Buildings_gathered_into_cells_give_the_curve_of_their_own_places(Quantity quantity)
    {
        var random = new Random(56);
        Building[] buildings =
            [.. Enumerable.Range(0, 3000).Select(_ => Building.Random(random, 1e5 * (1 + random.NextDouble()), spreadKm: 5))];
        var ruptures = Ruptures(side: 13, between: 0.35, within: 0.5);
        Curve With(int most) =>
            new Town(buildings) { Stage = new() { MostAssetsInPlace = most } }.Exceedance(quantity, ruptures, Rates, new());

        var (apart, gathered) = (With(3000).Points, With(100).Points);

        Assert.NotEqual(apart, gathered);
        Assert.All(apart.Zip(gathered).Where(pair => pair.First.Reached > 1e-6), pair =>
            Close.Relative(pair.First.Reached, pair.Second.Reached, 0.005, $"At {pair.First.Threshold}"));
    }

    /// <summary>With no room at all, cells and classes of amounts are as coarse as they ever get.</summary>
    [Theory]
    [InlineData(Quantity.Count)]
    [InlineData(Quantity.Loss)]
    [InlineData(Quantity.Deaths)]
    public void The_largest_cells_give_the_curve_of_the_buildings_own_places(Quantity quantity)
    {
        var random = new Random(57);
        Building[] buildings =
        [
            .. Enumerable.Range(0, 20_000)
                .Select(_ => Building.Random(random, 1e5 * Math.Exp(0.8 * Normal.Sample(random, 0, 1)), spreadKm: 30)),
        ];
        var ruptures = Ruptures(side: 13, between: 0.35, within: 0.5);

        var apart = new Town(buildings).Exceedance(quantity, ruptures, Rates, new()).Points;
        var gathered = new Town(buildings) { Stage = new() { MostAssetsInPlace = 0, MostCases = 1 } }
            .Exceedance(quantity, ruptures, Rates, new()).Points;

        Assert.NotEqual(apart, gathered);
        Assert.All(apart.Zip(gathered).Where(pair => pair.First.Reached > 1e-6), pair =>
            Close.Relative(pair.First.Reached, pair.Second.Reached, 0.005, $"At {pair.First.Threshold}"));
    }

    [Theory]
    [InlineData(0.5, Correlation.SharedTerm, true)]
    [InlineData(0.5, Correlation.Sampled, false)]
    [InlineData(0, Correlation.SharedTerm, false)]
    public void Cells_grow_only_where_buildings_have_scatter_of_their_own_and_then_say_so(
        double within, Correlation correlation, bool grow)
    {
        var random = new Random(58);
        var town = new Town([.. Enumerable.Range(0, 100).Select(_ => Building.Random(random, 1e5, spreadKm: 5))]);
        var ruptures = Ruptures(side: 1, between: 0.35, within);
        var settings = new ConvolutionSettings { Correlation = correlation, Samples = 8 };
        ConditionalDistributions With(int room) => new ConvolutionStage { MostAssetsInPlace = 0, MostCases = room }
            .SumOverRuptures([town.Assets], [town.Damage], ruptures, town.Job(Quantity.Count), settings);

        var (roomy, tight) = (With(int.MaxValue), With(1));

        Assert.Empty(roomy.Notices);
        Assert.Equal(grow ? ["cells-enlarged"] : [], tight.Notices.Select(notice => notice.Code));
        Assert.Equal(grow, JsonSerializer.Serialize(roomy.Regions) != JsonSerializer.Serialize(tight.Regions));
    }

    [Fact]
    public void Parts_of_an_inventory_say_too_that_their_cells_grew_and_say_it_once()
    {
        var random = new Random(58);
        var town = new Town([.. Enumerable.Range(0, 100).Select(_ => Building.Random(random, 1e5, spreadKm: 5))]);
        var job = town.Job(Quantity.Count);
        job = job with { Regions = [.. "ab".Select(name => job.Regions[0] with { Region = new("part", $"{name}") })] };

        var summed = new ConvolutionStage { MostAssetsInPlace = 0, MostCases = 1 }
            .SumOverRuptures([town.Assets], [town.Damage], Ruptures(side: 1, between: 0.35, within: 0.5), job, new());

        Assert.Equal("cells-enlarged", Assert.Single(summed.Notices).Code);
    }

    [Fact]
    public void No_ruptures_lose_nothing()
    {
        var none = Ruptures(side: 1, between: 0.35, within: 0.5) with { Families = [] };

        Assert.Equal(0, new Town(Building.Random(new(1), 1e5)).Exceedance(Quantity.Loss, none, Rates, new()).Mean);
    }

    [Fact]
    public void A_job_too_large_for_memory_is_refused()
    {
        var ruptures = Ruptures(side: 1, between: 0, within: 0);
        var many = ruptures with
        {
            Bins = [.. Enumerable.Range(0, 20_000).Select(i => new MagnitudeBin($"{i}", 6))],
            Families =
            [
                ruptures.Families[0] with
                {
                    Kinds = [.. Enumerable.Range(0, 20_000).Select(bin => new RuptureKind(bin, 0, 1))],
                },
            ],
        };

        var refusal = Assert.Throws<InputException>(() =>
            new Town(Building.Random(new(1), 1, count: 50_000)).Exceedance(Quantity.Count, many, [], new()));

        Assert.Contains("the limit is 1 GiB", refusal.Message);
    }

    [Theory]
    [InlineData(40, false)]
    [InlineData(400, true)]
    public void An_inventory_wider_than_an_earthquake_is_warned_of(double spreadKm, bool warns)
    {
        var random = new Random(54);
        var town = new Town([.. Enumerable.Range(0, 20).Select(_ => Building.Random(random, 1e5, spreadKm))]);

        var summed = town.Stage.SumOverRuptures(
            [town.Assets], [town.Damage], Ruptures(side: 1, 0.35, 0.5), town.Job(Quantity.Count), new());

        Assert.Equal(warns, summed.Notices.Any(notice => notice.Code == "wide-inventory"));
    }

    /// <summary>The annual mean, building by building in closed form.</summary>
    private static double MeanOf(Town town, Quantity quantity, RuptureSet ruptures, double sigma)
    {
        var harms =
            from place in ruptures.Families[0].Epicentres
            from bin in Magnitudes.Zip(Rates)
            from b in town.Buildings
            let states = b.StateProbabilities(LogMedian(bin.First, place.DistanceKm(b.Place)), sigma)
            select bin.Second * (states[1] * b.Amount(quantity, 1) + states[2] * b.Amount(quantity, 2));
        return harms.Sum() / ruptures.Families[0].Shares.Length;
    }
}
