using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// The holdings of the clusters that are in view, and of those that were lately. One place sees fine clusters only around itself,
/// so the tables kept do not grow with the region's area. Whatever is given up can be made again, to the same bits.
/// It may be used from many threads.
/// </summary>
internal sealed class ClusterCache(RuptureShaking shaking) : IDisposable
{
    private readonly Lock gate = new();
    private readonly ILookup<int, int> casesOfSite =
        shaking.Portfolio.Cases.Index().ToLookup(one => one.Item.Site, one => one.Index);

    private readonly Dictionary<Cluster, Entry> entries = [];
    private readonly TableBlocks blocks = new();
    private readonly Stack<TableRows> free = [];
    private long clock, keptBytes;

    /// <summary>Tables out of view are kept up to this size of all, so that a place's neighbours find most of theirs.</summary>
    public long UsualBytes { get; init; } = Math.Min(64 << 20, shaking.Cache.Allowance / 4);

    /// <summary>The most that its tables have taken at once.</summary>
    public long PeakBytes { get; private set; }

    /// <summary>Their holdings, which keep their tables until they are <see cref="Release"/>d.</summary>
    public ClusterHoldings[] Hold(List<Cluster> clusters)
    {
        var held = new ClusterHoldings[clusters.Count];
        lock (gate)
        {
            clock++;
            for (var c = 0; c < held.Length; c++)
            {
                ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, clusters[c], out var isOld);
                held[c] = isOld ? entry.Holdings : new(clusters[c], shaking, casesOfSite, this);
                entry = new(held[c], entry.Holders + 1, clock);
            }

            Trim();
        }

        return held;
    }

    public void Release(ClusterHoldings[] held)
    {
        lock (gate)
        {
            foreach (var holdings in held)
            {
                CollectionsMarshal.GetValueRefOrNullRef(entries, holdings.Cluster).Holders--;
            }
        }
    }

    /// <summary>Room for one table, not cleared; or null if those in view have taken half the task's allowance.</summary>
    /// <param name="bytes">What keeping it adds to its cluster's <see cref="ClusterHoldings.Bytes"/>.</param>
    public TableRows? Take(long bytes)
    {
        lock (gate)
        {
            if (keptBytes + bytes > shaking.Cache.Allowance / 2)
            {
                return null;
            }

            PeakBytes = Math.Max(PeakBytes, keptBytes += bytes);
            return free.TryPop(out var table) ? table : blocks.Cut(ClusterHoldings.TableLength);
        }
    }

    public void Dispose() => blocks.Dispose();

    /// <summary>Gives up the clusters longest out of view, and some more than it must, so as not to sort each time.</summary>
    private void Trim()
    {
        if (keptBytes <= UsualBytes)
        {
            return;
        }

        var idle = entries.Values.Where(entry => entry.Holders == 0).OrderBy(entry => entry.LastHeld).ToList();
        foreach (var (holdings, _, _) in idle.TakeWhile(_ => keptBytes > UsualBytes - UsualBytes / 8))
        {
            entries.Remove(holdings.Cluster);
            keptBytes -= holdings.Bytes;
            foreach (var table in holdings.Tables)
            {
                free.Push(table);
            }
        }
    }

    private record struct Entry(ClusterHoldings Holdings, int Holders, long LastHeld);
}
