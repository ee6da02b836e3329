namespace QuakePipeline.Convolution;

/// <summary>A weight, its centre and its spread, gathered from neighbouring places.</summary>
internal record struct Centroid(double Lon, double Lat, double Weight)
{
    /// <summary>The weighted sum of the squares of the places' distances from the centre, in degrees of latitude.</summary>
    private double squares;

    public readonly Location Location => new(Lon, Lat);

    /// <summary>The root-mean-square distance of the places from the centre.</summary>
    public readonly double RadiusKm => Location.KmPerDegree * Math.Sqrt(squares / Weight);

    public void Add(Centroid other)
    {
        var (east, north, before) = (other.Lon - Lon, other.Lat - Lat, Weight);
        Weight += other.Weight;
        var (share, across) = (other.Weight / Weight, east * Math.Cos(double.DegreesToRadians(Lat)));
        squares += other.squares + before * share * (across * across + north * north);
        (Lon, Lat) = (Lon + share * east, Lat + share * north);
    }
}
