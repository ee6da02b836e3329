namespace QuakePipeline.Tests.Verification.Convolution;

/// <summary>Ruptures on a grid, with a made-up attenuation law.</summary>
public static class MadeUpRuptures
{
    public static readonly double[] Magnitudes = [5.25, 5.75, 6.25, 6.75, 7.25];
    public static readonly double[] Rates = [.. Magnitudes.Select(magnitude => Math.Pow(10, 4 - magnitude))];

    public static double LogMedian(double magnitude, double distanceKm) =>
        -3.2 + 0.75 * magnitude - 1.1 * Math.Log(double.Hypot(distanceKm, 6));

    public static RuptureSet Ruptures(int side, double between, double within)
    {
        double[] distances = [.. Enumerable.Range(0, 500).Select(i => 0.05 * Math.Exp(0.02 * i))];
        Location[] places =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(i => new Location(-90.6 + 1.3 * (i % side + 0.5) / side, 34.5 + 1.1 * (i / side + 0.5) / side)),
        ];
        RuptureKind[] kinds = [.. Magnitudes.Select((_, bin) => new RuptureKind(bin, bin, 1))];
        var family = new RuptureFamily(kinds, [.. places.Select(_ => 1.0 / places.Length)], places, null);
        MagnitudeBin[] bins = [.. Magnitudes.Select(magnitude => new MagnitudeBin("zone", magnitude))];
        return new(bins, [family], [.. Magnitudes.Select(AttenuationOf)], [760], 760, null);

        Attenuation AttenuationOf(double magnitude)
        {
            double[] Each(Func<double, double> figure) => [.. distances.Select(figure)];
            var layer = new AttenuationLayer(
                IntensityMeasure.Pga, Each(km => LogMedian(magnitude, km)), Each(_ => between), Each(_ => within));
            return new("made-up", DistanceKind.Epicentral, distances, [layer]);
        }
    }
}
