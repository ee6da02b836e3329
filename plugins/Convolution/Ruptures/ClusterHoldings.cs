using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// What a cluster holds, and for each regime a table of its total's mean and variance against its shaking. It may be asked from
/// many threads.
/// </summary>
internal sealed class ClusterHoldings(Cluster cluster, RuptureShaking shaking, ILookup<int, int> casesOfSite, ClusterCache cache)
{
    public const int TableLength = 2 * Points;

    /// <summary>A row has its even points, then from here its odd ones, so that a coarser curve reads each in order.</summary>
    public const int Half = (Points + 1) / 2;

    private const int Points = Signature.Points;

    private readonly Lock gate = new();
    private readonly Between ground = shaking.Tables.Ground(
        cluster.Sites.Sum(site => shaking.Tree.Weights[site] * shaking.Tables.LogVs30(shaking.Portfolio.Sites[site].Vs30))
        / cluster.Weight);

    private TableRows?[] byRegime = [];

    public Cluster Cluster => cluster;

    public Signature Signature { get; } = shaking.Portfolio.Sites[cluster.Sites[0]].Signature;

    public IEnumerable<TableRows> Tables => byRegime.OfType<TableRows>();

    /// <summary>What its tables and their index take.</summary>
    public long Bytes { get; private set; }

    private KeyValuePair<OutcomeModel, Amounts>[] AmountsByModel => field ??=
    [
        .. cluster.Sites.SelectMany(site => casesOfSite[site], (_, number) => shaking.Portfolio.Cases[number])
            .AggregateBy(one => one.Model, default(Amounts), (sum, one) => sum + one.All),
    ];

    /// <summary>Where a point of the grid lies in a row.</summary>
    public static int IndexOf(int point) => (point & 1) * Half + (point >> 1);

    /// <summary>Its shaking averaged over its points.</summary>
    /// <returns>The variance of the lead measure's mean among them.</returns>
    public double Read(MotionTable[] layers, ReadOnlySpan<Between> distances, Span<Motion> motions) =>
        MotionTable.Average(layers, ground, distances, motions);

    /// <summary>The row of means, then that of variances, as shares of the portfolio's bound and of its square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableRows TableOf(TabulatedRegime regime) => Find(regime) ?? Make(regime);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TableRows? Find(TabulatedRegime regime) =>
        byRegime is var known && regime.Number < known.Length ? known[regime.Number] : null;

    private TableRows Make(TabulatedRegime regime)
    {
        lock (gate)
        {
            if (Find(regime) is { } meanwhile)
            {
                return meanwhile;
            }

            var slots = regime.Number < byRegime.Length ? byRegime.Length : regime.Number + 16;
            var bytes = TableLength * sizeof(float) + (long)(slots - byRegime.Length) * nint.Size;
            if (cache.Take(bytes) is not { } room)
            {
                return Tabulate(regime, new(new float[TableLength], 0, TableLength));
            }

            Bytes += bytes;
            Array.Resize(ref byRegime, slots);
            return byRegime[regime.Number] = Tabulate(regime, room);
        }
    }

    private TableRows Tabulate(TabulatedRegime regime, TableRows table)
    {
        Span<float> means = stackalloc float[Points], variances = stackalloc float[Points];
        var bound = shaking.Portfolio.Bound;
        foreach (var (model, held) in AmountsByModel)
        {
            ReadOnlySpan<float> shares = model.Tables.Moments(regime).Span;
            Sums.AddScaled(means, shares[..Points], (float)(held.First / bound));
            Sums.AddScaled(variances, shares.Slice(Points, Points), (float)(held.FirstSquares / (bound * bound)));
            if (model.HasSecond && held.Second > 0)
            {
                Sums.AddScaled(means, shares.Slice(2 * Points, Points), (float)(held.Second / bound));
                Sums.AddScaled(variances, shares.Slice(3 * Points, Points), (float)(2 * held.Products / (bound * bound)));
                Sums.AddScaled(variances, shares[(4 * Points)..], (float)(held.SecondSquares / (bound * bound)));
            }
        }

        // Numbers too small for a float's normal range would slow every sum that meets them.
        var rows = table.Span;
        for (var i = 0; i < Points; i++)
        {
            rows[IndexOf(i)] = float.MaxNative(1e-25f, means[i]);
            rows[Points + IndexOf(i)] = float.MaxNative(1e-25f, variances[i]);
        }

        return table;
    }
}
