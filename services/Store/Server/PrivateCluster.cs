using System.Diagnostics;
using Npgsql;

namespace QuakePipeline.Store;

/// <summary>
/// The PostgreSQL cluster of a home folder, on a Unix socket and no network port. It is started on demand and left running, so
/// that other processes and SQL clients can share it. Every step can be killed and taken again.
/// </summary>
public sealed class PrivateCluster(string home)
{
    private const string Name = "quake";

    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(3);

    private readonly ClusterFolder folder = new(home);

    public string DataFolder => folder.Data;

    private string PidFile => Path.Combine(folder.Data, "postmaster.pid");

    /// <summary>Makes and starts the cluster as far as needed, and returns its connection string.</summary>
    public async Task<string> StartAsync(CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new StoreException("A private store needs Linux or macOS. Set QUAKE_DATABASE to a PostGIS server.");
        }

        if (!await AnswersAsync(Name, cancellation))
        {
            await using var exclusive = await LockAsync(cancellation);
            folder.Create();
            if (!Directory.Exists(folder.Data))
            {
                Initialise();
            }

            await StartServerAsync(cancellation);
            await using var connection = new NpgsqlConnection(ConnectionString("postgres") + ";Pooling=false");
            await connection.OpenAsync(cancellation);
            if (!await connection.ScalarAsync<bool>("SELECT true FROM pg_database WHERE datname = $1", [Name], cancellation))
            {
                await connection.ExecuteAsync($"CREATE DATABASE {Name}", [], cancellation);
            }
        }

        // A run repeats a few statements thousands of times. The reset would cost more than preparing them saves, and is not
        // needed: whoever takes a session's locks gives them back, and nothing else outlasts a transaction.
        return ConnectionString(Name) + ";Max Auto Prepare=32;No Reset On Close=true";
    }

    /// <returns>Whether it was running.</returns>
    public async Task<bool> StopAsync(CancellationToken cancellation)
    {
        if (!ServerIsAlive())
        {
            return false;
        }

        await using var exclusive = await LockAsync(cancellation);
        var (stopped, output) = Programs().Run("pg_ctl", "stop", "-D", folder.Data, "-m", "fast", "-w");
        return stopped ? true : throw new StoreException($"The private store did not stop: {output}");
    }

    private string ConnectionString(string database) =>
        $"Host={folder.Socket};Username={Name};Database={database};GSS Encryption Mode=Disable";

    private PostgresPrograms Programs() =>
        PostgresPrograms.Find(int.Parse(File.ReadAllText(Path.Combine(folder.Data, "PG_VERSION"))));

    /// <summary>Builds the cluster under another name, so that a data folder that exists is a whole one.</summary>
    private void Initialise()
    {
        var programs = PostgresPrograms.Find();
        foreach (var abandoned in Directory.GetDirectories(folder.Root, "new-*"))
        {
            // An orphaned initdb may still be writing there. What cannot go now does no harm.
            PostgresPrograms.Execute("rm", ["-rf", abandoned]);
        }

        var fresh = Path.Combine(folder.Root, $"new-{Guid.NewGuid():N}");
        var (isMade, output) = programs.Run(
            "initdb", "-D", fresh, "-U", Name, "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");
        if (!isMade)
        {
            throw new StoreException($"The private store could not be made in {folder.Root}: {output}");
        }

        File.AppendAllText(Path.Combine(fresh, "postgresql.conf"), """
            listen_addresses = ''
            shared_buffers = 256MB
            max_wal_size = 4GB
            wal_level = minimal
            max_wal_senders = 0
            jit = off

            """);
        Directory.Move(fresh, folder.Data);
    }

    private async Task StartServerAsync(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var failedStarts = 0;
        while (!await AnswersAsync("postgres", cancellation))
        {
            // A live server is starting, recovering or stopping. A start fails for a moment while a killed server's children
            // leave.
            if (!ServerIsAlive())
            {
                File.Delete(PidFile);
                File.Delete(Path.Combine(folder.Socket, ".s.PGSQL.5432.lock"));
                string[] arguments = ["start", "-D", folder.Data, "-l", folder.Log, "-w", "-o", $"-k {folder.Socket}"];
                if (Programs().Run("pg_ctl", arguments).Succeeded)
                {
                    continue;
                }

                failedStarts++;
            }

            if (failedStarts > 10 || waited.Elapsed > LongestStart)
            {
                var log = File.Exists(folder.Log) ? string.Join('\n', File.ReadLines(folder.Log).TakeLast(5)) : "";
                throw new StoreException($"The private store did not start. {folder.Log} ends:\n{log}");
            }

            await Task.Delay(200, cancellation);
        }
    }

    /// <summary>Whether the pid file names a running server, and not a zombie or a stranger that has taken its number.</summary>
    private bool ServerIsAlive()
    {
        try
        {
            if (!int.TryParse(File.ReadLines(PidFile).FirstOrDefault(), out var pid))
            {
                return false;
            }

            using var process = Process.GetProcessById(pid);
            return process.ProcessName == "postgres" && (!OperatingSystem.IsLinux()
                || File.ReadAllText($"/proc/{pid}/cmdline").Contains(folder.Data, StringComparison.Ordinal));
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private async Task<bool> AnswersAsync(string database, CancellationToken cancellation)
    {
        if (!File.Exists(PidFile))
        {
            return false;
        }

        try
        {
            // Reading the server's list of types would be most of the time that this takes.
            await using var source = new NpgsqlSlimDataSourceBuilder(ConnectionString(database) + ";Pooling=false")
                .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
                .Build();
            await using var connection = await source.OpenConnectionAsync(cancellation);
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }

    /// <summary>A lock that the system drops when its holder dies.</summary>
    private async Task<FileStream> LockAsync(CancellationToken cancellation)
    {
        var path = Path.Combine(home, "cluster.lock");
        while (true)
        {
            try
            {
                Directory.CreateDirectory(home);
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException error) when (error.HResult is 11 or 35)
            {
                // EWOULDBLOCK, as Linux and macOS number it: another process holds the lock.
                await Task.Delay(50, cancellation);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new StoreException(
                    $"Cannot write to {home}: {error.Message} Set QUAKE_HOME to a folder of your own.", error);
            }
        }
    }
}
