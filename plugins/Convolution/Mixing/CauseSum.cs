namespace QuakePipeline.Convolution;

/// <summary>The weighted sum of the conditions that one cause has a share in.</summary>
internal sealed class CauseSum(int cellCount, bool isOfDeaths)
{
    private readonly double[] masses = new double[cellCount];
    private readonly double[] byExpectedDeaths = new double[isOfDeaths ? CauseDistribution.DeathRanges.Count : 0];
    private double unshaken, mean, convolvedMean, meanSquare, addedVariance, dropped;

    public void Add(TotalCells? cells, double expected, double weight)
    {
        if (cells is null)
        {
            unshaken += weight;
            return;
        }

        Sums.AddScaled(masses.AsSpan(cells.FirstCell), cells.Masses, weight);
        mean += weight * expected;
        convolvedMean += weight * cells.Mean;
        meanSquare += weight * (cells.Variance + cells.Mean * cells.Mean);
        addedVariance += weight * cells.AddedVariance;
        dropped += weight * cells.Dropped;
        if (isOfDeaths && RangesUpTo(expected) is > 0 and var ranges)
        {
            byExpectedDeaths[ranges - 1] += weight;
        }
    }

    public CauseDistribution Finish(Cause cause, double harmless, double tooRare, double? expected)
    {
        masses[0] += harmless;
        var first = Math.Max(0, masses.AsSpan().IndexOfAnyExcept(0));
        return new(cause, first, masses[first..Math.Max(first, masses.AsSpan().LastIndexOfAnyExcept(0) + 1)])
        {
            Unshaken = unshaken,
            Mean = expected ?? mean,
            ConvolvedMean = convolvedMean,
            MeanSquare = meanSquare,
            AddedVariance = addedVariance,
            Dropped = dropped + tooRare,
            ByExpectedDeaths = byExpectedDeaths,
        };
    }

    private static int RangesUpTo(double deaths) => CauseDistribution.DeathRanges.Count(from => from <= deaths + 0.5);
}
