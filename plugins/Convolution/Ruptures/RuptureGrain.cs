namespace QuakePipeline.Convolution;

/// <summary>Chooses how finely a set of ruptures tells regimes apart, from a sample of those that it will meet.</summary>
internal static class RuptureGrain
{
    private const int SampledPlaces = 24, SampledSites = 12;

    /// <summary>
    /// So few regimes are always kept apart, whatever their tables take, as their roundings would not even out.
    /// </summary>
    private const int FewRegimes = 40;

    /// <summary>Regimes times classes that take about a second.</summary>
    private const int AffordableTables = 4000;

    /// <param name="peers">How many regions want as much work.</param>
    public static Grain Of(RuptureShaking shaking, List<Place> places, int peers)
    {
        var portfolio = shaking.Portfolio;
        var linked = portfolio.Sites.Index().Where(site => site.Item.Signature.Measures.Length > 1).ToList();
        if (linked.Count == 0)
        {
            return Grain.Fine;
        }

        var met =
            from place in Spaced(places, SampledPlaces)
            from kind in place.Family.Kinds
            from site in Spaced(linked, SampledSites)
            select shaking.AtSite(new(place, kind, Scatter: null), site.Index);
        var affordable = AffordableTables / peers / portfolio.Models.Sum(model => model.Classes.Length);
        var anchor = AnchorOf(shaking, linked[0].Item.Signature);
        bool Suits(Grain grain) =>
            !met.DistinctBy(one => Regimes.Round(one.Regime, one.Mean, grain)).Skip(Math.Max(FewRegimes, affordable)).Any();
        Grain[] grains = [.. Grain.All.Select(grain => grain with { Anchor = anchor })];
        return grains[..^1].FirstOrDefault(Suits, defaultValue: grains[^1]);
    }

    private static IEnumerable<T> Spaced<T>(List<T> items, int count) =>
        items.Count <= count ? items : Enumerable.Range(0, count).Select(i => items[(int)((i + 0.5) * items.Count / count)]);

    /// <summary>
    /// The regime close to the last earthquake, on the reference ground. Most models' scatter is the same there as in all the
    /// earthquakes that matter, and it is the same for every region, so that they share their tables.
    /// </summary>
    private static Regime AnchorOf(RuptureShaking shaking, Signature signature)
    {
        var (tables, ground) = (shaking.Tables, shaking.Tables.Ground(shaking.Tables.LogVs30(null)));
        var layers = tables.LayersOf(shaking.Ruptures.Attenuations.Length - 1, signature);
        return Regime.Of(Array.ConvertAll(layers, layer => layer.Read(ground, distance: default)), explained: 0, magnitude: 0);
    }
}
