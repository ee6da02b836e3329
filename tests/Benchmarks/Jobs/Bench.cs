using System.Diagnostics;
using System.Text.Json.Nodes;
using Npgsql;

namespace QuakePipeline.Benchmarks;

/// <summary>
/// A job's files and a store of its own, which exists and is empty. The tool runs through the launcher, as a user's would.
/// </summary>
internal sealed class Bench : IDisposable
{
    private readonly ScratchFolder folder = new();

    public Bench()
    {
        Files = new(folder.Root);
        Quake("doctor");
    }

    public static string[] Stages { get; } = ["hazard", "fragility", "liquefaction", "convolution", "losses"];

    public static string Launcher => Repository.File("quake");

    public JobFiles Files { get; }

    public (string Name, string Value) Home => ("QUAKE_HOME", folder.PathOf("home"));

    public string Results => folder.PathOf("out");

    /// <summary>The recorded work of the latest run.</summary>
    public (double Seconds, double Bytes) Work =>
        JsonNode.Parse(Quake("runs", "--json", "--limit", "1").Output)[0] is var run
            ? ((double)run["compute_seconds"], (double)run["bytes_written"])
            : default;

    /// <summary>The median and range of one run's wall time and four more, each on a new store.</summary>
    /// <param name="write">Writes the job, and gives its study's path.</param>
    public static string OfFive(Measured first, Func<JobFiles, string> write)
    {
        double[] walls = [.. Enumerable.Range(0, 4).Select(_ => Another()).Append(first.WallSeconds).Order()];
        return $"{walls[2]:0.0} ({walls[0]:0.0} to {walls[^1]:0.0})";

        double Another()
        {
            using var bench = new Bench();
            return bench.Run(write(bench.Files)).WallSeconds;
        }
    }

    public Measured Quake(params string[] arguments) => Measured.Run(Launcher, arguments, Home);

    public Measured Run(string study) => Quake("run", study, "--out", Results);

    /// <summary>The seconds that the store's tasks spent in each stage, in the stages' order.</summary>
    public double[] StageSeconds() =>
        Array.ConvertAll(Stages, stage => Scalar($"SELECT sum(seconds) FROM store.tasks WHERE stage = '{stage}'"));

    /// <summary>
    /// Gives the empty store the start-up profile that an earlier run of this kind would have left in its home.
    /// </summary>
    public void Prime(string kind)
    {
        using var earlier = new Bench();
        earlier.Files.WriteInventory(100);
        earlier.Run(earlier.Files.WriteStudy(kind));
        File.Copy(Path.Combine(earlier.Home.Value, "startup.profile"), Path.Combine(Home.Value, "startup.profile"));
    }

    public double Scalar(string sql)
    {
        using var connection = Connect();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar() is not (null or DBNull) and var value ? Convert.ToDouble(value) : 0;
    }

    /// <summary>
    /// The storage floor: the seconds that the server takes to load the same input and result rows, already in its own format.
    /// </summary>
    public double CopySeconds()
    {
        using var connection = Connect();
        var seconds = 0.0;
        string[] tables =
            ["inputs_assets", "inputs_hazard_curves", "results_assets", "results_exceedance", "results_distribution"];
        foreach (var table in tables)
        {
            using var rows = new MemoryStream();
            using (var export = connection.BeginRawBinaryCopy($"COPY store.{table} TO STDOUT (FORMAT BINARY)"))
            {
                export.CopyTo(rows);
            }

            using var create = new NpgsqlCommand($"CREATE TABLE public.{table} (LIKE store.{table})", connection);
            create.ExecuteNonQuery();
            var clock = Stopwatch.StartNew();
            using (var import = connection.BeginRawBinaryCopy($"COPY public.{table} FROM STDIN (FORMAT BINARY)"))
            {
                rows.WriteTo(import);
            }

            seconds += clock.Elapsed.TotalSeconds;
        }

        return seconds;
    }

    /// <summary>One column of a result file against another, for a measure of the whole inventory.</summary>
    public Dictionary<double, double> Curve(string table, string measure) =>
        File.ReadLines(Path.Combine(Results, "job", table + ".csv"))
            .Select(line => line.Split(','))
            .Where(cells => cells[1] == "all" && cells[2] == measure)
            .ToDictionary(cells => double.Parse(cells[3]), cells => double.Parse(cells[4]));

    public void Dispose()
    {
        Quake("store", "stop");
        if (new DirectoryInfo(Path.Combine(Home.Value, "cluster")).LinkTarget is { } elsewhere)
        {
            Directory.Delete(elsewhere, recursive: true);
        }

        folder.Dispose();
    }

    private NpgsqlConnection Connect()
    {
        var cluster = Path.Combine(Home.Value, "cluster");
        var connection = new NpgsqlConnection(
            $"Host={new DirectoryInfo(cluster).LinkTarget ?? cluster};Username=quake;Database=quake;"
            + "Pooling=false;Command Timeout=0;GSS Encryption Mode=Disable");
        connection.Open();
        return connection;
    }
}
