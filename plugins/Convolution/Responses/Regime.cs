using System.Numerics.Tensors;

namespace QuakePipeline.Convolution;

/// <summary>One measure's shaking at one place, on the measure's scale.</summary>
internal readonly record struct Motion(double Mean, double Between, double Within)
{
    public double Variance => Between * Between + Within * Within;
}

/// <summary>A further measure as a straight line in the lead measure, both on their scales.</summary>
internal readonly record struct Link(double Offset, double Slope)
{
    /// <summary>The line through both means, along which each measure is as many of its own standard deviations high.</summary>
    public static Link Between(in Motion lead, in Motion other)
    {
        var slope = lead.Variance > 0 ? Math.Sqrt(other.Variance / lead.Variance) : 1;
        return new(other.Mean - slope * lead.Mean, slope);
    }

    /// <summary>There is no such measure.</summary>
    public bool IsNone => Slope == 0 && Offset == 0;

    public double At(double lead) => Offset + Slope * lead;

    public double[] Along(ReadOnlySpan<double> leads)
    {
        var values = new double[leads.Length];
        TensorPrimitives.Multiply(leads, Slope, values);
        TensorPrimitives.Add(values, Offset, values);
        return values;
    }
}

/// <summary>All that a building's damage depends on, beside the mean of its lead measure.</summary>
/// <param name="Variance">Of the scatter that is the building's own, which is folded into its fragility.</param>
/// <param name="Magnitude">One stands for all those that the curves do not tell apart.</param>
internal readonly record struct Regime(
    double Variance,
    double Magnitude = 0,
    Link Second = default,
    Link Third = default,
    Link Fourth = default)
{
    public const int MostMeasures = 4;

    /// <param name="motions">The lead first.</param>
    /// <param name="explained">The part of the lead's variance that is not the building's own.</param>
    public static Regime Of(ReadOnlySpan<Motion> motions, double explained, double magnitude)
    {
        var own = motions[0].Variance - explained;
        return new(
            own > 1e-12 ? own : 0,
            magnitude,
            motions.Length > 1 ? Link.Between(motions[0], motions[1]) : default,
            motions.Length > 2 ? Link.Between(motions[0], motions[2]) : default,
            motions.Length > 3 ? Link.Between(motions[0], motions[3]) : default);
    }

    public Link LinkOf(int measure) => measure switch
    {
        0 => new(0, 1),
        1 => Second,
        2 => Third,
        _ => Fourth,
    };
}
