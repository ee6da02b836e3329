using QuakePipeline.Convolution;
using static QuakePipeline.Tests.Verification.Convolution.MadeUpRuptures;

namespace QuakePipeline.Tests.Verification.Convolution;

/// <summary>What keeps the tables of a sum over ruptures within bounds.</summary>
public sealed class TableMemoryTests
{
    /// <summary>
    /// The five classes' own tables take some 35 kB for each of five magnitudes, whose scatters differ, and those of the hundreds
    /// of clusters 1.8 kB each. So 60 kB holds one earthquake's, and is spent many times over on both sorts.
    /// </summary>
    [Fact]
    public void Tables_that_outgrow_their_allowance_are_made_again_and_change_no_bit()
    {
        var random = new Random(53);
        Building[] buildings = [.. Enumerable.Range(0, 300).Select(_ => Building.Random(random, 1e5, spreadKm: 40))];
        var scatters = Magnitudes.Select((_, m) => Ruptures(side: 1, between: 0.35, within: 0.7 - 0.05 * m).Attenuations[m]);
        var ruptures = Ruptures(side: 8, between: 0.35, within: 0.5) with { Attenuations = [.. scatters] };
        Curve With(long bytes) =>
            new Town(buildings) { Stage = new() { TableBytes = bytes } }.Exceedance(Quantity.Loss, ruptures, Rates, new());

        var tight = With(60_000);

        Assert.Equal("matched", tight.Method);
        Assert.Equal(With(long.MaxValue).Points, tight.Points);
    }

    /// <summary>
    /// A place sees about as many clusters for each doubling of the distance, so eight times the length adds a few doublings,
    /// where keeping every cluster's tables would take eight times the memory.
    /// </summary>
    [Fact]
    public void The_tables_of_clusters_follow_what_one_place_sees_and_not_the_regions_length()
    {
        const long Plenty = 1L << 40;

        var (shortKept, longKept) = (PeakBytes(lengthKm: 40, usualBytes: 0), PeakBytes(lengthKm: 320, usualBytes: 0));

        Assert.InRange(PeakBytes(lengthKm: 320, Plenty), 6 * PeakBytes(lengthKm: 40, Plenty), Plenty);
        Assert.InRange(longKept, shortKept, 2 * shortKept);

        static long PeakBytes(int lengthKm, long usualBytes)
        {
            var like = Building.Random(new(1), 1e5);
            Location[] Line(int perKm) =>
                [.. Enumerable.Range(0, lengthKm * perKm).Select(i => new Location(-90 + i / 91.0 / perKm, 35))];
            var town = new Town([.. Line(perKm: 4).Select(place => like with { Place = place })]);
            var (ruptures, job) = (Ruptures(side: 1, between: 0.35, within: 0.5), town.Job(Quantity.Loss));
            var family = ruptures.Families[0] with { Epicentres = Line(perKm: 1), Shares = new double[lengthKm] };
            using var tables = new TableCache(Plenty);
            var models = new OutcomeModels(job.Measure, null, countsUndamaged: false, ComponentDependence.Tied, tables);
            var stock = new Stock([town.Assets], [town.Damage], job, models, keepsEveryOutcome: false);
            var shaking = new RuptureShaking(stock.Gather([new SitingByPlace()])[0], new(ruptures), new(), tables);
            using var cache = new ClusterCache(shaking) { UsualBytes = usualBytes };
            var curves = new MeanCurves(shaking, Grain.Fine, peers: 1, cache);
            foreach (var place in Place.Of(family, ruptures))
            {
                using var view = curves.From(place);
                view.Fill(new(place, family.Kinds[^1], Scatter: null), middle: 4, new float[8], new float[8]);
            }

            return cache.PeakBytes;
        }
    }

    /// <summary>Two places at random in a square lie about half its side apart, which here is 16 steps of the grid.</summary>
    [Fact]
    public void Places_are_taken_in_an_order_that_mostly_steps_to_a_neighbour()
    {
        var ruptures = Ruptures(side: 32, between: 0.35, within: 0.5);
        var stepKm = ruptures.Families[0].Epicentres[0].DistanceKm(ruptures.Families[0].Epicentres[1]);
        new Random(59).Shuffle(ruptures.Families[0].Epicentres);
        List<Place> places = [.. Place.Of(ruptures.Families[0], ruptures)];

        var order = Place.ByNeighbourhood(places);

        Assert.Equal(Enumerable.Range(0, places.Count), order.Order());
        Assert.InRange(order.Zip(order[1..], (p, q) => places[p].DistanceKm(places[q].Epicentre)).Average(), stepKm, 2 * stepKm);
    }

    [Fact]
    public void Tables_that_cannot_fit_for_one_earthquake_are_refused_before_they_are_made()
    {
        var unlike = Enumerable.Range(0, 1000).Select(i => Building.Random(new(1), 1e5) with { Beta = 0.5 + 1e-4 * i });
        var town = new Town([.. unlike]) { Stage = new() { TableBytes = 2 << 20 } };

        var refusal = Assert.Throws<InputException>(
            () => town.Exceedance(Quantity.Loss, Ruptures(side: 4, 0.35, 0.5), Rates, new()));

        Assert.Contains("1,000 different ways", refusal.Message);
        Assert.Contains("would take 7 MB. This machine allows 2 MB", refusal.Message);
    }
}
