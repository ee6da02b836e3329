using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>One of a family's places, with its share of each of the family's bins.</summary>
/// <param name="Distances">Of the family's tables.</param>
internal sealed record Place(
    RuptureFamily Family, LogAxis Distances, double Share, UnitVector Epicentre, RuptureDistances? Surface)
{
    public static IEnumerable<Place> Of(RuptureFamily family, RuptureSet ruptures)
    {
        var distances = new LogAxis(ruptures.Attenuations[family.Kinds[0].Attenuation].DistancesKm);
        return
            from i in Enumerable.Range(0, family.Shares.Length)
            let surface = family.Surfaces is null ? null : new RuptureDistances(family.Surfaces[i])
            select new Place(family, distances, family.Shares[i], UnitVector.Of(family.Epicentres[i]), surface);
    }

    /// <summary>Their numbers along a Z-order curve, on which places that follow one another mostly lie close together.</summary>
    public static int[] ByNeighbourhood(List<Place> places)
    {
        int[] numbers = [.. Enumerable.Range(0, places.Count)];
        var codes = Array.ConvertAll(numbers, p => ZOrderOf(places[p].Epicentre.ToLocation()) << 31 | (long)p);
        Array.Sort(codes, numbers);
        return numbers;
    }

    /// <summary>To the epicentre, or to the projection of a fault's rupture on the ground.</summary>
    public double DistanceKm(UnitVector site) => Surface?.To(site, DistanceKind.JoynerBoore) ?? Epicentre.DistanceKm(site);

    public Between Locate(UnitVector site, DistanceKind kind) =>
        Distances.Locate(Math.Log(Surface?.To(site, kind) ?? Epicentre.DistanceKm(site)));

    /// <summary>The bits of longitude and latitude by turns, 16 of each, which tells places 600 m apart.</summary>
    private static long ZOrderOf(Location place)
    {
        var (east, north, code) = ((long)((place.Lon + 180) * 182), (long)((place.Lat + 90) * 182), 0L);
        for (var bit = 15; bit >= 0; bit--)
        {
            code = code << 2 | (east >> bit & 1) << 1 | north >> bit & 1;
        }

        return code;
    }
}
