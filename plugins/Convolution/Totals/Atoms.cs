namespace QuakePipeline.Convolution;

/// <summary>Buildings that share one distribution of amounts.</summary>
internal readonly record struct Summand(ReadOnlyMemory<Atom> Atoms, long Count);

internal static class Atoms
{
    /// <summary>The amounts that one building of a holding can lose.</summary>
    /// <param name="least">
    /// Less probable outcomes are left out, and their probability added to <paramref name="dropped"/>.
    /// </param>
    public static Summand Of(
        Portfolio portfolio,
        Holding holding,
        double[] probabilities,
        bool fine,
        double least,
        Scratch<Atom> scratch,
        ref double dropped)
    {
        var (_, model, start, _, _) = portfolio.Cases[holding.Case];
        var room = scratch.Take(model.AtomsOf(fine));
        var atoms = room.Span;
        var count = 0;
        for (var o = 0; o < model.Outcomes.Length; o++)
        {
            var (outcome, probability) = (model.Outcomes[o], probabilities[start + o]);
            if (probability <= least)
            {
                dropped += holding.Count * probability;
                continue;
            }

            var (mean, deviation, spread) = (MeanOf(holding, outcome), DeviationOf(holding, outcome), outcome.SpreadOf(fine));
            for (var i = 0; i < spread.Values.Length; i++)
            {
                atoms[count++] = new(Math.Max(0, mean + deviation * spread.Values[i]), probability * spread.Weights[i]);
            }
        }

        return new(room[..count], holding.Count);
    }

    public static double MeanOf(in Holding holding, Outcome outcome) =>
        holding.First * outcome.First + holding.Second * outcome.Second;

    public static double DeviationOf(in Holding holding, Outcome outcome) =>
        Math.Sqrt(
            holding.First * holding.First * outcome.FirstVariance + holding.Second * holding.Second * outcome.SecondVariance);
}
