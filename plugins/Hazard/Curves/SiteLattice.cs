namespace QuakePipeline.Hazard;

/// <summary>A node of a grid, and its weight at some place.</summary>
internal readonly record struct Corner(int Site, double Weight);

/// <summary>Sites that stand where meridians and parallels cross, in any order and perhaps with holes.</summary>
internal sealed class SiteLattice
{
    /// <summary>Coordinates are compared in millionths of a degree, about 10 cm.</summary>
    private const double UnitsPerDegree = 1e6;

    /// <summary>Sites that fill fewer than one crossing in this many are scattered.</summary>
    private const int SparsestFill = 20;

    private readonly Axis lons;
    private readonly Axis lats;

    /// <summary>One more than the site at each crossing, or 0.</summary>
    private readonly int[] nodes;

    private SiteLattice(Axis lons, Axis lats, int[] nodes) => (this.lons, this.lats, this.nodes) = (lons, lats, nodes);

    /// <summary>Null where the sites form no grid.</summary>
    public static SiteLattice? Of(Location[] sites)
    {
        var (columns, rows) = (new int[sites.Length], new int[sites.Length]);
        for (var site = 0; site < sites.Length; site++)
        {
            (columns[site], rows[site]) = (Units(sites[site].Lon), Units(sites[site].Lat));
        }

        var (lons, lats) = (Axis.Numbering(columns), Axis.Numbering(rows));
        if (sites.Length < 4 || lons.Count < 2 || lats.Count < 2
            || (long)lons.Count * lats.Count > (long)SparsestFill * sites.Length)
        {
            return null;
        }

        var nodes = new int[lons.Count * lats.Count];
        for (var site = 0; site < sites.Length; site++)
        {
            ref var node = ref nodes[rows[site] * lons.Count + columns[site]];
            if (node != 0)
            {
                return null;
            }

            node = site + 1;
        }

        var hasCell = Enumerable.Range(0, nodes.Length - lons.Count - 1).Any(node => (node + 1) % lons.Count != 0
            && nodes[node] > 0 && nodes[node + 1] > 0 && nodes[node + lons.Count] > 0 && nodes[node + lons.Count + 1] > 0);
        return hasCell ? new SiteLattice(lons, lats, nodes) : null;
    }

    /// <summary>The bilinear weights that are not zero. Null outside the grid, and where one of those nodes is missing.</summary>
    public Corner[]? Around(Location place)
    {
        if (lons.Find(place.Lon) is not var (column, east) || lats.Find(place.Lat) is not var (row, north))
        {
            return null;
        }

        Span<Corner> corners = stackalloc Corner[4];
        var count = 0;
        for (var corner = 0; corner < 4; corner++)
        {
            var (up, right) = Math.DivRem(corner, 2);
            var weight = (right == 1 ? east : 1 - east) * (up == 1 ? north : 1 - north);
            if (weight > 0)
            {
                var site = nodes[(row + up) * lons.Count + column + right] - 1;
                if (site < 0)
                {
                    return null;
                }

                corners[count++] = new Corner(site, weight);
            }
        }

        return corners[..count].ToArray();
    }

    private static int Units(double degrees) => (int)Math.Round(degrees * UnitsPerDegree);

    private sealed class Axis
    {
        private readonly int[] lines;

        /// <summary>A gap wider than this is a missing line, which is a hole like any other.</summary>
        private readonly double widestStep;

        private Axis(int[] lines)
        {
            this.lines = lines;
            int[] steps = [.. lines.Zip(lines.Skip(1), (low, high) => high - low).Order()];
            widestStep = steps.Length == 0 ? 0 : 1.5 * steps[(steps.Length - 1) / 2];
        }

        public int Count => lines.Length;

        /// <summary>
        /// Finds the lines that some coordinates lie on, and replaces each coordinate by the number of its line.
        /// </summary>
        public static Axis Numbering(int[] coordinates)
        {
            // Grids are mostly written in order, so a coordinate is nearly always on the last line or the next.
            var distinct = new HashSet<int>();
            for (var i = 0; i < coordinates.Length; i++)
            {
                if (i == 0 || coordinates[i] != coordinates[i - 1])
                {
                    distinct.Add(coordinates[i]);
                }
            }

            int[] lines = [.. distinct.Order()];
            for (int i = 0, line = 0; i < coordinates.Length; i++)
            {
                if (lines[line] != coordinates[i])
                {
                    line = line + 1 < lines.Length && lines[line + 1] == coordinates[i]
                        ? line + 1
                        : Array.BinarySearch(lines, coordinates[i]);
                }

                coordinates[i] = line;
            }

            return new Axis(lines);
        }

        public (int Line, double Fraction)? Find(double degrees)
        {
            var found = Array.BinarySearch(lines, Units(degrees));
            if (found >= 0)
            {
                return (found, 0);
            }

            var above = ~found;
            return above == 0 || above == lines.Length || lines[above] - lines[above - 1] > widestStep
                ? null
                : (above - 1, (degrees * UnitsPerDegree - lines[above - 1]) / (lines[above] - lines[above - 1]));
        }
    }
}
