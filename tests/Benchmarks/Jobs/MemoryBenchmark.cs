using System.Data;
using Microsoft.Data.Sqlite;

namespace QuakePipeline.Benchmarks;

/// <summary>
/// The memory of the worker that sums a whole inventory, as that grows in buildings and in area. The inventory is made of
/// counties side by side, each holding Shelby County's real buildings eight times over, a little moved and revalued.
/// </summary>
internal static class MemoryBenchmark
{
    private const int Copies = 8;
    private const double CountyDegrees = 0.45;
    private const string Kept = "occtype,bldgtype,num_story,med_yr_blt,cbfips,pop2amu65,pop2amo65,pop2pmu65,pop2pmo65";

    /// <param name="args">Nothing for every job, or pairs of a kind and a number of counties.</param>
    public static int Run(string[] args)
    {
        using var broker = Fleet.StartBroker();
        Console.WriteLine("| Job | Assets | Wall, s | Convolution's worker, MB | The other stages', MB |");
        Console.WriteLine("|---|---:|---:|---:|---:|");
        var every = from kind in (string[])["scenario", "exceedance"] from count in (int[])[1, 10, 30] select (kind, count);
        foreach (var (kind, counties) in args.Length == 0 ? every : JobsBenchmark.JobsOf(args))
        {
            using var bench = new Bench();
            var assets = WriteInventory(bench.Files.Folder, counties);
            var others = string.Join(',', Bench.Stages.Where(stage => stage != "convolution"));
            using var fleet = new Fleet(bench, broker, [["--stages", "convolution", "--slots", "1"], ["--stages", others]]);
            fleet.WaitUntilReady();
            var wall = fleet.Run(bench.Files.WriteStudy(kind, library: "hazus-pga"));
            var peaks = fleet.Workers.Select(worker => $"{Measured.SoFar(worker).PeakMegabytes:N0}");
            Console.WriteLine($"| `{kind}` | {assets:N0} | {wall:0} | {string.Join(" | ", peaks)} |");
        }

        return 0;
    }

    private static int WriteInventory(string folder, int counties)
    {
        var (real, random, across) = (ReadShelby(), new Random(1), (int)Math.Ceiling(Math.Sqrt(counties)));
        using var file = new StreamWriter(Path.Combine(folder, "inventory.csv"));
        file.WriteLine($"fd_id,x,y,vs30,val_struct,val_cont,{Kept}");
        var assets = 0;
        for (var copy = 0; copy < Copies * counties; copy++)
        {
            var (row, column) = Math.DivRem(copy / Copies, across);
            foreach (var building in real)
            {
                var lon = building.Lon + CountyDegrees * (column - across / 2) + 0.01 * (random.NextDouble() - 0.5);
                var lat = building.Lat + CountyDegrees * (row - across / 2) + 0.01 * (random.NextDouble() - 0.5);
                var (vs30, factor) = (300 + 100 * Math.Sin(9 * lon) * Math.Cos(7 * lat), 0.8 + 0.4 * random.NextDouble());
                file.WriteLine(
                    $"{++assets},{lon:F5},{lat:F5},{vs30:F0},{factor * building.Value:F0},{factor * building.Contents:F0},"
                    + building.Rest);
            }
        }

        return assets;
    }

    private static List<Building> ReadShelby()
    {
        var path = ReferenceData.File("data/inventories/nsi/shelby-county-sample.gpkg");
        using var connection = new SqliteConnection($"Data Source=file:{path}?immutable=1");
        connection.Open();
        using var command = new SqliteCommand($"SELECT x, y, val_struct, val_cont, {Kept} FROM sample", connection);
        using var rows = command.ExecuteReader();
        return
        [
            .. from IDataRecord row in rows
               let rest = string.Join(',', Enumerable.Range(4, row.FieldCount - 4).Select(row.GetValue))
               select new Building(row.GetDouble(0), row.GetDouble(1), row.GetDouble(2), row.GetDouble(3), rest),
        ];
    }

    private sealed record Building(double Lon, double Lat, double Value, double Contents, string Rest);
}
