using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// For a very large region: a site is a few blocks on like ground, at the centre of its risk. Where that would still make too
/// many cases, cells grow, batch by batch. Batches hold about equally many assets, so it is the open country that is coarsened.
/// </summary>
/// <param name="mostCases">The cases that the whole region should keep to. It has room for twice as many holdings.</param>
internal sealed class SitingByCell(int mostCases) : ISiting
{
    /// <summary>About 300 m, over which shaking changes by a few percent at most, even beside a rupture.</summary>
    private const double Degrees = 0.003;

    /// <summary>A larger cell would show in the totals, so a region that needs one takes more room instead.</summary>
    private const int MostDoublings = 3;

    private static readonly Notice Enlarged = Notice.Assumption(
        "cells-enlarged",
        "A region is so large that its totals take like buildings together, in cells of up to 2.7 km in place of 300 m.");

    private readonly Dictionary<Cell, int> numbers = [];
    private readonly List<(Site First, Centroid Centroid, double Vs30)> cells = [];
    private int doublings;

    public bool MergesAmounts => true;

    public double MostHoldings => 2.0 * mostCases;

    public bool IsLocal => true;

    public void Prepare(List<Member> batch, double share)
    {
        var (room, cases) = (share * mostCases, new HashSet<(Cell, OutcomeModel)>());
        for (doublings = 0; batch.Count > room && doublings < MostDoublings && !Fits(); doublings++)
        {
            cases.Clear();
        }

        bool Fits() => batch.TrueForAll(member => !cases.Add((CellOf(member.Site), member.Model)) || cases.Count <= room);
    }

    public int NumberOf(in Site asset, OutcomeModel model, in Amounts amounts)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, CellOf(asset), out var isOld);
        if (!isOld)
        {
            number = cells.Count;
            cells.Add((asset, default, 0));
        }

        ref var cell = ref CollectionsMarshal.AsSpan(cells)[number];
        var weight = amounts.Mean(model.Frailty);
        cell.Centroid.Add(new(asset.Location.Lon, asset.Location.Lat, weight));
        cell.Vs30 += weight / cell.Centroid.Weight * ((asset.Vs30 ?? 0) - cell.Vs30);
        return number;
    }

    public Site[] Sites() =>
    [
        .. cells.Select(cell => cell.First with
        {
            Location = cell.Centroid.Location,
            RadiusKm = cell.Centroid.RadiusKm,
            Vs30 = cell.Vs30 > 0 ? cell.Vs30 : null,
        }),
    ];

    public Notice[] Assumptions() => numbers.Keys.Any(cell => cell.Doublings > 0) ? [Enlarged] : [];

    private Cell CellOf(in Site asset) =>
        new(doublings, IndexOf(asset.Location.Lon), IndexOf(asset.Location.Lat), asset.GroundClass, asset.Signature);

    private int IndexOf(double degrees) => (int)Math.Floor(degrees / Degrees) >> doublings;

    private readonly record struct Cell(int Doublings, int East, int North, int Ground, Signature Signature);
}
