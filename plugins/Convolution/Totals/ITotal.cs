namespace QuakePipeline.Convolution;

/// <summary>
/// A total's distribution in one condition, as the probability of each cell of the thresholds from the first that has any.
/// </summary>
/// <param name="Mean">Of the distribution as it was convolved.</param>
/// <param name="Variance">Of the true total.</param>
/// <param name="AddedVariance">What lattices and pools added to that.</param>
internal sealed record TotalCells(
    int FirstCell,
    double[] Masses,
    double Mean,
    double Variance,
    double AddedVariance,
    double Dropped)
{
    /// <param name="reached">The probability of each threshold or more. It is overwritten.</param>
    public static TotalCells From(
        Span<double> reached,
        double mean,
        double variance,
        double addedVariance,
        double dropped)
    {
        var above = 0.0;
        for (var t = reached.Length - 1; t >= 0; t--)
        {
            var here = t == 0 ? 1 : Math.Clamp(reached[t], above, 1);
            (reached[t], above) = (here - above, here);
        }

        var first = reached.IndexOfAnyExcept(0);
        return new(first, [.. reached[first..(reached.LastIndexOfAnyExcept(0) + 1)]], mean, variance, addedVariance, dropped);
    }
}

/// <summary>Sums a portfolio's independent buildings. It may be asked from many threads.</summary>
internal interface ITotal
{
    /// <param name="probabilities">Of every outcome of every case.</param>
    /// <param name="stretches">Factors around 1. The result is the even mixture of the total times each.</param>
    TotalCells Convolve(double[] probabilities, Moments moments, double[] stretches);
}

/// <summary>How much work each of a region's convolutions may take.</summary>
/// <param name="Convolutions">Their number, times the number of regions that want as many.</param>
/// <param name="Negligible">What each step of one may drop from a tail.</param>
internal readonly record struct Effort(double Convolutions, double Negligible);
