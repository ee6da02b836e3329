using System.Buffers;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Bounds the memory of one task's tables, which can always be made again. When its allowance is spent it forgets them all, which
/// costs time and changes no result. It may be used from many threads.
/// </summary>
/// <remarks>
/// Tables are cut from large blocks, which the collector need not copy and the next task uses again. So none may be read once
/// this is disposed.
/// </remarks>
internal sealed class TableCache(long allowance) : IDisposable
{
    private const int BlockLength = 1 << 22;

    private readonly Lock gate = new();
    private readonly List<Action> emptyings = [];
    private readonly List<float[]> blocks = [];
    private int used;
    private long bytes;

    /// <summary>In bytes.</summary>
    public long Allowance => allowance;

    /// <summary>The regimes that its tables are for.</summary>
    public Regimes Regimes { get; } = new();

    /// <summary>Not cleared.</summary>
    public TableRows NewTable(int length)
    {
        lock (gate)
        {
            if (blocks.Count == 0 || used + length > blocks[^1].Length)
            {
                blocks.Add(ArrayPool<float>.Shared.Rent(Math.Max(BlockLength, length)));
                used = 0;
            }

            return new(blocks[^1], (used += length) - length, length);
        }
    }

    public void Dispose()
    {
        blocks.ForEach(block => ArrayPool<float>.Shared.Return(block));
        blocks.Clear();
    }

    private void MakeRoom(long wanted)
    {
        if (bytes + wanted > allowance)
        {
            emptyings.ForEach(empty => empty());
            emptyings.Clear();
            bytes = 0;

            // Another thread may still be reading a full block, so those are left to the collector.
            blocks.RemoveRange(0, blocks.Count - 1);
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
