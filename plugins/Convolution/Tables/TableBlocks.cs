using System.Buffers;

namespace QuakePipeline.Convolution;

/// <summary>
/// Cuts tables from large blocks, which the collector need not copy and later work uses again. So none may be read once this is
/// disposed. It may be used from many threads.
/// </summary>
internal sealed class TableBlocks : IDisposable
{
    private const int BlockLength = 1 << 22;

    private readonly Lock gate = new();
    private readonly List<float[]> blocks = [];
    private int used;

    /// <summary>Not cleared.</summary>
    public TableRows Cut(int length)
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

    /// <summary>Leaves the full blocks to the collector, since another thread may still be reading them.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            blocks.RemoveRange(0, blocks.Count - 1);
        }
    }

    public void Dispose()
    {
        blocks.ForEach(block => ArrayPool<float>.Shared.Return(block));
        blocks.Clear();
    }
}
