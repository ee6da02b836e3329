using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>A combination of states leads to an outcome with some probability, which includes the weight of its class.</summary>
internal readonly record struct Transition(int Combination, int Outcome, double Weight);

/// <summary>One of the classes that a building may be of.</summary>
/// <param name="Transitions">In the order of their combinations.</param>
internal sealed record ClassOutcomes(JointStates States, Transition[] Transitions);

/// <summary>The mean and covariance of the shares of a building's two amounts that are lost.</summary>
internal readonly record struct ShareMoments(
    double First,
    double FirstVariance,
    double Second = 0,
    double Covariance = 0,
    double SecondVariance = 0)
{
    /// <summary>
    /// The shares as a building's weight, which is never quite nothing; in place of variances come their products.
    /// </summary>
    public ShareMoments AsWeight()
    {
        var (first, second) = (Math.Max(0, First) + 1e-12, Math.Max(0, Second) + 1e-12);
        return new(first, first * first, second, first * second, second * second);
    }
}

/// <summary>One response's outcomes in one measure, and their probabilities given shaking. Outcome 0 is nothing lost.</summary>
internal sealed class OutcomeModel
{
    private readonly ConcurrentDictionary<double, double[]> byWholeIntensity = [];
    private readonly int uncertain;
    private ShareMoments? frailty;
    private OutcomeRows? overGrid;

    public OutcomeModel(Signature signature, Outcome[] outcomes, ClassOutcomes[] classes, double? truncation, TableCache cache)
    {
        (Signature, Outcomes, Classes) = (signature, outcomes, classes);
        (Firsts, Seconds) = (Each(o => o.First), Each(o => o.Second));
        HasSecond = outcomes.Any(outcome => outcome.SecondMax > 0);
        var firstSquares = Each(o => o.First * o.First + o.FirstVariance);
        MomentFactors = HasSecond
            ? [Firsts, firstSquares, Seconds, Each(o => o.First * o.Second), Each(o => o.Second * o.Second + o.SecondVariance)]
            : [Firsts, firstSquares];
        uncertain = outcomes.Count(outcome => !outcome.IsCertain);
        Width = classes.Min(one => one.States.Texture.Jumps ? 0 : one.States.Texture.Width);
        HasCliffs = classes.Any(one => one.States.Texture.HasCliffs);
        HasClosedForm = classes.All(one => one.States.HasClosedForm);
        IsByWholeIntensity = signature.IsPlain && classes.All(one => one.States.Texture.IsByWholeIntensity);
        Tables = new(this, truncation, cache);

        double[] Each(Converter<Outcome, double> figure) => Array.ConvertAll(outcomes, figure);
    }

    public Signature Signature { get; }

    public Outcome[] Outcomes { get; }

    public ClassOutcomes[] Classes { get; }

    public OutcomeTables Tables { get; }

    /// <summary>Each outcome's mean share of the first amount.</summary>
    public double[] Firsts { get; }

    public double[] Seconds { get; }

    public bool HasSecond { get; }

    /// <summary>What each outcome gives to each of the <see cref="ShareMoments"/> that it has, taken about zero.</summary>
    public double[][] MomentFactors { get; }

    public bool IsCertain => uncertain == 0;

    /// <summary>The least distance over which its curves change much; zero if they jump.</summary>
    public double Width { get; }

    /// <summary>Some curve is much steeper in one place than its <see cref="Width"/> says.</summary>
    public bool HasCliffs { get; }

    public bool HasClosedForm { get; }

    public bool IsByWholeIntensity { get; }

    /// <summary>What it loses in typical shaking.</summary>
    public ShareMoments Frailty => frailty ??= Moments(Combine(states => states.InTypicalShaking)).AsWeight();

    /// <summary>The whole intensity that a damage matrix reads, with the same tolerance as its curves.</summary>
    public static double WholeIntensity(double intensity) => Math.Floor(intensity + 1e-9);

    /// <summary>The most amounts that one of its buildings can lose.</summary>
    public int AtomsOf(bool fine) => Outcomes.Length + uncertain * ((fine ? Outcome.FineCells : Outcome.CoarseCells) - 1);

    /// <summary>By quadrature. The result must not be changed.</summary>
    public double[] At(double mean, Regime regime) => IsByWholeIntensity && regime.Variance == 0
        ? byWholeIntensity.GetOrAdd(
            WholeIntensity(mean), static (whole, model) => model.Combine(states => states.At(whole, default)), this)
        : Combine(states => states.At(mean, regime));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShareMoments Moments(ReadOnlySpan<double> probabilities)
    {
        var first = Sums.Dot(Firsts, probabilities);
        var firstVariance = Sums.Dot(MomentFactors[1], probabilities) - first * first;
        if (!HasSecond)
        {
            return new(first, firstVariance);
        }

        var second = Sums.Dot(Seconds, probabilities);
        var covariance = Sums.Dot(MomentFactors[3], probabilities) - first * second;
        return new(first, firstVariance, second, covariance, Sums.Dot(MomentFactors[4], probabilities) - second * second);
    }

    /// <summary>The outcomes' probabilities from those of each class's combinations of states.</summary>
    public double[] Combine(Func<JointStates, double[]> combinationsOf)
    {
        var probabilities = new double[Outcomes.Length];
        foreach (var (states, transitions) in Classes)
        {
            var combinations = combinationsOf(states);
            foreach (var (combination, outcome, weight) in transitions)
            {
                probabilities[outcome] += weight * combinations[combination];
            }
        }

        return probabilities;
    }

    /// <summary>The same all over the grid, as a row for each outcome.</summary>
    public void Combine(Converter<JointStates, StateRows> rowsOf, Span<float> rows) =>
        (overGrid ??= new(Classes, Outcomes.Length)).Fill(rowsOf, rows);
}
