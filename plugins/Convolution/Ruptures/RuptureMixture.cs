using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace QuakePipeline.Convolution;

/// <summary>The conditions of a set of ruptures: all of them where that is affordable, and otherwise matched ones.</summary>
internal static class RuptureMixture
{
    /// <summary>Conditions times holdings that can be convolved one by one in a few seconds.</summary>
    private const double MostExactWork = 1.5e6;

    /// <summary>The most conditions that are ever listed.</summary>
    private const double MostConditions = 2e7;

    public static Mixture Of(RuptureShaking shaking, ConvolutionSettings settings, bool byDistance, int peers)
    {
        var mixture = Build(shaking, settings.Exhaustive, byDistance, peers);
        return mixture with
        {
            Replicates = shaking.Sampling is null ? 1 : Sampling.Replicates,
            Scatter = shaking.HasScatter ? Mixture.Describe(settings.Correlation, shaking.AverageCorrelation) : mixture.Scatter,
        };
    }

    private static Mixture Build(RuptureShaking shaking, bool isExhaustive, bool byDistance, int peers)
    {
        var (portfolio, ruptures) = (shaking.Portfolio, shaking.Ruptures);
        List<Place> places = [.. ruptures.Families.SelectMany(family => Place.Of(family, ruptures))];
        if (places.Count == 0)
        {
            return new([], [], new(portfolio, shaking.Cache, grain: null));
        }

        var nodes = shaking.HasScatter ? Math.Clamp(Math.Sqrt(portfolio.Buildings), 21, 360) : 1;
        var conditions = shaking.Count * nodes * (shaking.Sampling is { } sampling ? 1 / sampling.Weight : 1);
        var needsTables = Responder.NeedsTables(portfolio, conditions * peers);
        var strongest = shaking.Strongest(places);

        // Matching needs damage that grows smoothly with the shaking, which a damage matrix has only through its scatter.
        var isSmooth = portfolio.Models.Min(model => model.Width) >= Responder.LeastWidth
            || (shaking.HasScatter && shaking.Sampling is null);
        var work = conditions * peers * (10 + portfolio.Giants.Length + portfolio.Ordinary.Length);
        var isMatched = isSmooth && !isExhaustive && work > MostExactWork;
        var isTabulated = isMatched || needsTables;
        var grain = isExhaustive || !isTabulated ? Grain.Fine : RuptureGrain.Of(shaking, places, peers);
        var responder = new Responder(portfolio, shaking.Cache, isTabulated ? grain : null)
        {
            EvensOut = isMatched || shaking.Sampling is not null,
        };
        responder.CheckSize(strongest);
        if (isMatched)
        {
            var whole = shaking.Tree.Whole;
            places = [.. places.GroupBy(place => place.Family).SelectMany(family => FarPlaces.Merge([.. family], whole))];
            var causes = new CauseBook(shaking, places, byDistance);
            return new MatchedMixture(shaking, places, causes, responder, peers).Build(strongest, grain);
        }

        if (conditions > MostConditions)
        {
            throw new InputException(
                $"Convolving every rupture would take {conditions:N0} convolutions, and the limit is {MostConditions:N0}.",
                "Raise magnitude-step or cell-km, or leave out exhaustive and correlation: sampled.");
        }

        return Exact(shaking, places, new(shaking, places, byDistance), responder);
    }

    private static Mixture Exact(RuptureShaking shaking, List<Place> places, CauseBook causes, Responder responder)
    {
        var canCoincide = !shaking.HasScatter && shaking.Portfolio.Models.All(model => model.IsByWholeIntensity);
        var found = new Candidate[places.Count][];
        Parallel.For(0, places.Count, p => found[p] = [.. shaking.At(places[p], p).Select(one =>
        {
            using var footprint = shaking.FootprintOf(one.Rupture);
            var share = new CauseWeight(causes.Of(p, one.Rupture.Kind, one.Replicate), one.Weight);
            var likeness = canCoincide ? WholeIntensities(footprint) : new object();
            return new Candidate(one.Rupture, share, likeness, shaking.Term.NodesFor(footprint, responder));
        })]);

        var conditions = new List<Condition>();
        foreach (var alike in found.SelectMany(ruptures => ruptures).GroupBy(one => one.Likeness))
        {
            var (rupture, _, _, nodes) = alike.First();
            var shares = alike.AggregateBy(one => one.Share.Cause, 0.0, (sum, one) => sum + one.Share.Weight).ToList();
            Func<Footprint> make = () => shaking.FootprintOf(rupture);
            foreach (var (value, weight, width) in nodes)
            {
                CauseWeight[] weights = [.. shares.Select(share => new CauseWeight(share.Key, share.Value * weight))];
                conditions.Add(new(make, value, weights, width));
            }
        }

        return new(causes.Causes, conditions, responder) { HasSharedTerm = shaking.HasScatter };
    }

    /// <summary>Ruptures that give every site the same whole intensity have the same groups, and share one convolution.</summary>
    private static string WholeIntensities(Footprint footprint)
    {
        var whole = Array.ConvertAll(
            footprint.Means.ToArray(), mean => (sbyte)Math.Clamp(OutcomeModel.WholeIntensity(mean), 0, 20));
        return Convert.ToBase64String(SHA256.HashData(MemoryMarshal.AsBytes(whole.AsSpan())));
    }

    /// <param name="Likeness">Equal for ruptures that share their convolutions.</param>
    private sealed record Candidate(
        Rupture Rupture, CauseWeight Share, object Likeness, (double Value, double Weight, double Width)[] Nodes);
}
