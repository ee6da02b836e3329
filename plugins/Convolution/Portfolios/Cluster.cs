using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>Neighbouring sites on like ground with the same measures. From far enough away they shake as one.</summary>
internal sealed class Cluster
{
    private readonly SiteTree tree;
    private readonly Lazy<Cluster[]> halves;

    internal Cluster(SiteTree tree, int[] sites)
    {
        this.tree = tree;
        Sites = sites;
        var moment = default(Offset);
        foreach (var site in sites)
        {
            Weight += tree.Weights[site];
            moment += tree.Weights[site] * tree.Offsets[site];
        }

        var centre = 1 / Weight * moment;
        double ee = 0, en = 0, nn = 0, farthest = 0;
        foreach (var site in sites)
        {
            var (from, share) = (tree.Offsets[site] - centre, tree.Weights[site] / Weight);
            var own = tree.Sites[site].RadiusKm * tree.Sites[site].RadiusKm / 2;
            ee += share * (from.East * from.East + own);
            en += share * from.East * from.North;
            nn += share * (from.North * from.North + own);
            farthest = Math.Max(farthest, from.Dot(from));
        }

        var isOnePlace = farthest < 0.001 * 0.001;
        var (angle, lopsided) = (isOnePlace ? 0 : Math.Atan2(2 * en, ee - nn) / 2, double.Hypot(ee - nn, 2 * en));
        var (along, across) = (new Offset(Math.Cos(angle), Math.Sin(angle)), new Offset(-Math.Sin(angle), Math.Cos(angle)));
        var (major, minor) = (Math.Sqrt(ee + nn + lopsided), Math.Sqrt(Math.Max(0, ee + nn - lopsided)));
        (Offset, Centre, RadiusKm, ReachKm) = (centre, tree.OnEarth(centre), Math.Sqrt(ee + nn), Math.Sqrt(farthest));
        Offset[] arms = [major * along, -major * along, minor * across, -minor * across];
        var isPoint = isOnePlace && !tree.Sites[sites[0]].IsWide;
        Points = isPoint ? [Centre] : Array.ConvertAll(arms, arm => tree.OnEarth(centre + arm));
        halves = new(() => isOnePlace ? [] : Halve(site => (tree.Offsets[site] - centre).Dot(along) > 0));
    }

    public int[] Sites { get; }

    /// <summary>Its sites' weights, by which every average here is taken.</summary>
    public double Weight { get; }

    public Offset Offset { get; }

    public UnitVector Centre { get; }

    /// <summary>The root-mean-square distance of its buildings from its centre.</summary>
    public double RadiusKm { get; }

    /// <summary>The distance of its farthest site.</summary>
    public double ReachKm { get; }

    /// <summary>One place, or four of equal weight with the same centre and covariance as its sites.</summary>
    public UnitVector[] Points { get; }

    /// <summary>None, if it cannot be divided.</summary>
    public Cluster[] Halves => halves.Value;

    private Cluster[] Halve(Predicate<int> isBeyond)
    {
        var (near, far) = (Array.FindAll(Sites, site => !isBeyond(site)), Array.FindAll(Sites, isBeyond));
        return near.Length > 0 && far.Length > 0 ? [new(tree, near), new(tree, far)] : [];
    }
}
