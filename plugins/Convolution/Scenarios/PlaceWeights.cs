using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Where a region's risk lies, in cells that grow until there are few enough. It is all that the average correlation needs.
/// </summary>
internal sealed class PlaceWeights
{
    private const int MostCells = 20_000;

    /// <summary>About 100 m.</summary>
    private const double FinestDegrees = 0.001;

    private Dictionary<(int East, int North, Signature Signature), Centroid> cells = [];
    private int doublings;
    private double buildingWeightSquares;

    public void Add(in Site asset, in Amounts amounts, in ShareMoments frailty)
    {
        var key = (IndexOf(asset.Location.Lon), IndexOf(asset.Location.Lat), asset.Signature);
        ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(cells, key, out _);
        cell.Add(new(asset.Location.Lon, asset.Location.Lat, amounts.Mean(frailty)));
        buildingWeightSquares += amounts.Variance(frailty);
        while (cells.Count > MostCells && doublings < 20)
        {
            Coarsen();
        }
    }

    public SiteTree ToTree() => new(
        [.. cells.Select(cell => SiteOf(cell.Value, cell.Key.Signature))],
        [.. cells.Values.Select(cell => cell.Weight)],
        buildingWeightSquares);

    private static Site SiteOf(Centroid cell, Signature signature) =>
        new(cell.Location, Vs30: null, signature, Batch: 0, Asset: 0) { RadiusKm = cell.RadiusKm };

    private int IndexOf(double degrees) => (int)Math.Floor(degrees / FinestDegrees) >> doublings;

    private void Coarsen()
    {
        var finer = cells;
        (cells, doublings) = ([], doublings + 1);
        foreach (var ((east, north, signature), cell) in finer)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(cells, (east >> 1, north >> 1, signature), out _).Add(cell);
        }
    }
}
