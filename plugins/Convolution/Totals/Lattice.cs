using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>An amount and its probability.</summary>
internal readonly record struct Atom(double Amount, double Probability);

/// <summary>The rules of the lattices in one sum.</summary>
/// <param name="Finest">The least step. Every step is this times a power of two.</param>
/// <param name="Points">A distribution that grows wider than this many points doubles its step.</param>
/// <param name="Cap">Totals above it are not told apart, so that the points all go to those below.</param>
/// <param name="Negligible">What one operation may drop from each tail.</param>
internal sealed record LatticeRules(double Finest, int Points, double Cap, double Negligible)
{
    /// <summary>Where the lattices stand, if not on the heap.</summary>
    public Scratch<double>? Scratch { get; init; }

    /// <summary>Not cleared.</summary>
    public Memory<double> Take(int length) => Scratch?.Take(length) ?? new double[length];
}

/// <summary>
/// A distribution on evenly spaced amounts, summed with others by direct convolution, which keeps the tails right in relative
/// terms. An amount between two points is split between them so that the mean stays exactly as it was.
/// </summary>
/// <param name="First">The first mass is at this many steps.</param>
/// <param name="Overflow">The probability of a total above the cap.</param>
internal readonly record struct Lattice(
    LatticeRules Rules,
    double Step,
    long First,
    ReadOnlyMemory<double> Masses,
    double Overflow,
    double Dropped)
{
    public static Lattice Zero(LatticeRules rules) => new(rules, rules.Finest, 0, new double[] { 1 }, 0, 0);

    /// <summary>Adds one building.</summary>
    public Lattice Plus(ReadOnlySpan<Atom> atoms)
    {
        double least = double.PositiveInfinity, most = 0, over = 0;
        foreach (var (amount, probability) in atoms)
        {
            if (amount > Rules.Cap)
            {
                over += probability;
            }
            else
            {
                (least, most) = (double.MinNative(least, amount), double.MaxNative(most, amount));
            }
        }

        if (least > most || Masses.IsEmpty)
        {
            return this with { Masses = default, Overflow = 1 };
        }

        var own = CoarsenedTo((most - least) / Rules.Points);
        var start = (long)(least / own.Step + 1e-9);
        var length = (int)((long)(most / own.Step + 1e-9) - start) + 2;
        var building = Rules.Take(length).Span;
        building.Clear();
        foreach (var (amount, probability) in atoms)
        {
            if (amount <= Rules.Cap)
            {
                var position = amount / own.Step;
                var below = (long)(position + 1e-9);
                var up = position - below > 1e-9 ? probability * (position - below) : 0;
                building[(int)(below - start)] += probability - up;
                building[(int)(below - start) + 1] += up;
            }
        }

        var sum = Convolve(own.Masses.Span, building, isSparse: own.Masses.Length > 8 && length > 2 * atoms.Length);
        return Tidy(own with { First = own.First + start, Masses = sum, Overflow = Overflow + over * (1 - Overflow) });
    }

    public Lattice Plus(Lattice other)
    {
        if (Masses.IsEmpty || other.Masses.IsEmpty)
        {
            return this with { Masses = default, Overflow = 1 };
        }

        var (a, b) = (CoarsenedTo(other.Step), other.CoarsenedTo(Step));
        var sum = Convolve(a.Masses.Span, b.Masses.Span, isSparse: false);
        return Tidy(
            new(Rules, a.Step, a.First + b.First, sum, Overflow + other.Overflow * (1 - Overflow), Dropped + other.Dropped));
    }

    /// <summary>The sum of so many independent copies, by repeated squaring.</summary>
    public Lattice Times(long count)
    {
        var total = this;
        for (var bit = (int)long.Log2(count) - 1; bit >= 0; bit--)
        {
            total = total.Plus(total);
            total = (count >> bit & 1) == 1 ? total.Plus(this) : total;
        }

        return total;
    }

    public (double Mean, double Variance) Moments()
    {
        var masses = Masses.Span;
        double total = 0, first = 0, second = 0;
        for (var i = 0; i < masses.Length; i++)
        {
            (total, first) = (total + masses[i], first + masses[i] * i);
        }

        for (var i = 0; i < masses.Length; i++)
        {
            second += masses[i] * (i - first / total) * (i - first / total);
        }

        return (Step * (First + first / total), Step * Step * second / total);
    }

    /// <summary>Writes the probability of each rising threshold or more.</summary>
    /// <param name="unit">
    /// Every true total is a multiple of this, or 0. A point of a coarser lattice stands for the step around it.
    /// </param>
    /// <param name="stretches">The total is taken times each of these, with equal weight.</param>
    public void Exceedance(ReadOnlySpan<double> thresholds, double unit, double[] stretches, Span<double> probabilities)
    {
        var masses = Masses.Span;
        probabilities[..thresholds.Length].Clear();
        foreach (var stretch in stretches)
        {
            var (above, next, scale, share) = (Overflow, masses.Length - 1, 1 / (Step * stretch), 1.0 / stretches.Length);
            var isExact = Step == unit && stretch == 1;
            for (var t = thresholds.Length - 1; t >= 0; t--)
            {
                var position = isExact
                    ? Math.Ceiling(thresholds[t] / unit - 1e-9) - First
                    : (thresholds[t] - unit / 2) * scale + 0.5 - First;
                for (; next >= 0 && next >= position; next--)
                {
                    above += masses[next];
                }

                probabilities[t] +=
                    share * (above + (next >= 0 && next + 1 > position ? masses[next] * (next + 1 - position) : 0));
            }
        }
    }

    /// <param name="isSparse">Most of <paramref name="b"/> is zero.</param>
    private Memory<double> Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b, bool isSparse)
    {
        var memory = Rules.Take(a.Length + b.Length - 1);
        if (isSparse)
        {
            DirectConvolution.ConvolveSparse(a, b, memory.Span);
        }
        else
        {
            DirectConvolution.Convolve(a, b, memory.Span);
        }

        return memory;
    }

    private Lattice CoarsenedTo(double step)
    {
        if (Step >= step)
        {
            return this;
        }

        var factor = Math.ScaleB(1, (int)Math.Ceiling(Math.Log2(step / Step) - 1e-12));
        var masses = Masses.Span;
        var first = (long)(First / factor);
        var memory = Rules.Take((int)((long)((First + masses.Length - 1) / factor) - first + 2));
        var coarse = memory.Span;
        coarse.Clear();
        var (origin, scale) = (First - first * factor, 1 / factor);
        for (var i = 0; i < masses.Length; i++)
        {
            var position = (origin + i) * scale;
            var below = (int)position;
            var up = masses[i] * (position - below);
            coarse[below] += masses[i] - up;
            coarse[below + 1] += up;
        }

        return this with { Step = Step * factor, First = first, Masses = memory };
    }

    private static Lattice Tidy(in Lattice rough)
    {
        var (rules, end, start) = (rough.Rules, rough.Masses.Length, 0);
        var masses = rough.Masses.Span;
        double overflow = rough.Overflow, high = 0, low = 0;
        for (; end > 0 && (rough.First + end - 1) * rough.Step > rules.Cap; end--)
        {
            overflow += masses[end - 1];
        }

        for (; end > 0 && high + masses[end - 1] <= rules.Negligible; end--)
        {
            high += masses[end - 1];
        }

        for (; start < end && low + masses[start] <= rules.Negligible; start++)
        {
            low += masses[start];
        }

        var tidy = rough with
        {
            First = rough.First + start,
            Masses = rough.Masses[start..end],
            Overflow = overflow,
            Dropped = rough.Dropped + low + high,
        };
        return tidy.CoarsenedTo(tidy.Step * (end - start - 1) / rules.Points);
    }
}
