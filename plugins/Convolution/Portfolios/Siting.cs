using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>Buildings that feel the same shaking in the same measures.</summary>
/// <param name="Batch">With <paramref name="Asset"/>, one of its assets, whose place and ground it has.</param>
internal readonly record struct Site(Location Location, double? Vs30, Signature Signature, int Batch, int Asset)
{
    /// <summary>The root-mean-square distance of its buildings from its place, where it gathers several places.</summary>
    public double RadiusKm { get; init; }

    /// <summary>It is too wide for the shaking at its centre to stand for all of it.</summary>
    public bool IsWide => RadiusKm > 0.15;

    /// <summary>Equal for grounds whose Vs30 agree within about 4%.</summary>
    public int GroundClass => Vs30 is { } known ? (int)Math.Round(Math.Log(known) / 0.04) : int.MinValue;
}

/// <summary>An asset as one of its models sees it, with the two amounts of one of its buildings.</summary>
internal readonly record struct Member(Site Site, OutcomeModel Model, int Count, double First, double Second);

/// <summary>Decides which assets of one region share a site.</summary>
internal interface ISiting
{
    /// <summary>Whether buildings of nearly the same amounts may count as alike.</summary>
    bool MergesAmounts { get; }

    /// <summary>A region with more holdings merges amounts that are less alike.</summary>
    double MostHoldings => double.PositiveInfinity;

    /// <summary>Few of its sites have assets in several batches, so their holdings need not be sought again and merged.</summary>
    bool IsLocal => false;

    /// <summary>Shows it the assets of one batch before they are numbered.</summary>
    /// <param name="share">Theirs of the region's assets.</param>
    void Prepare(List<Member> batch, double share)
    {
    }

    /// <summary>The number of an asset's site. Numbers count from 0 as sites first appear.</summary>
    int NumberOf(in Site asset, OutcomeModel model, in Amounts amounts);

    /// <summary>By their numbers.</summary>
    Site[] Sites();

    /// <summary>What a reader should know of how it has sited the assets so far.</summary>
    Notice[] Assumptions() => [];
}

/// <summary>A site is a place and a ground.</summary>
internal sealed class SitingByPlace : ISiting
{
    private readonly Dictionary<(Location Place, double Vs30, Signature Signature), int> numbers = [];
    private readonly List<Site> sites = [];

    public bool MergesAmounts => false;

    public int NumberOf(in Site asset, OutcomeModel model, in Amounts amounts)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(
            numbers, (asset.Location, asset.Vs30 ?? 0, asset.Signature), out var isOld);
        if (!isOld)
        {
            number = sites.Count;
            sites.Add(asset);
        }

        return number;
    }

    public Site[] Sites() => [.. sites];
}
