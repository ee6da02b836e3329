using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Bounds the memory of one task's tables, which can always be made again. When its allowance is spent it forgets them all, which
/// costs time and changes no result. It may be used from many threads.
/// </summary>
/// <remarks>No table may be read once this is disposed.</remarks>
internal sealed class TableCache(long allowance) : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<Action> emptyings = [];
    private readonly TableBlocks blocks = new();
    private long bytes;

    /// <summary>In bytes.</summary>
    public long Allowance => allowance;

    /// <summary>The regimes that its tables are for.</summary>
    public Regimes Regimes { get; } = new();

    /// <summary>Not cleared.</summary>
    public TableRows NewTable(int length) => blocks.Cut(length);

    public void Dispose() => blocks.Dispose();

    private void MakeRoom(long wanted)
    {
        if (bytes + wanted > allowance)
        {
            emptyings.ForEach(empty => empty());
            emptyings.Clear();
            bytes = 0;
            blocks.Abandon();
        }

        bytes += wanted;
    }

    /// <summary>One owner's table for each regime. Two threads may both make one, and get the same.</summary>
    internal sealed class Shelf(TableCache cache)
    {
        private TableRows?[] tables = [];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TableRows? Find(TabulatedRegime regime) =>
            tables is var known && regime.Number < known.Length ? known[regime.Number] : null;

        public TableRows Keep(TabulatedRegime regime, TableRows table)
        {
            lock (cache.gate)
            {
                var slots = regime.Number < tables.Length ? 0 : regime.Number + 16 - tables.Length;
                cache.MakeRoom((long)table.Span.Length * sizeof(float) + (long)slots * nint.Size);
                if (tables.Length == 0)
                {
                    cache.emptyings.Add(() => tables = []);
                }

                if (regime.Number >= tables.Length)
                {
                    Array.Resize(ref tables, regime.Number + 16);
                }

                return tables[regime.Number] = table;
            }
        }
    }
}
