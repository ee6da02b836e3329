using Npgsql;

namespace QuakePipeline.Store;

public enum TaskState
{
    Waiting,
    Done,

    /// <summary>Its stage refused the input. The error holds the problems as JSON.</summary>
    Refused,

    /// <summary>Every attempt threw, or ended its process.</summary>
    Failed,
}

/// <param name="IsLeased">A worker is on it at this moment.</param>
public sealed record TaskRecord(
    string Key, string Call, TaskState State, int Attempts, string? OutputHash, string? Error, double Seconds, long BytesWritten,
    bool IsLeased);

/// <summary>How one attempt ended: with an output, or with an error and the state that it leaves.</summary>
public sealed record TaskOutcome(TaskState State, Batch? Output, string? Error, double Seconds);

/// <summary>
/// Tasks by key. A task's lease is a lock of its worker's database session, so it ends the moment that the worker dies.
/// </summary>
/// <remarks>A commit lost in a crash of the server only makes its task run again, so tasks do not wait for the disk.</remarks>
public sealed class TaskStore(Database database, BatchStore batches)
{
    public const int MaxAttempts = 3;

    private const string Columns = "key, call, state, attempts, output_hash, error, seconds, bytes_written";

    /// <summary>Records that a run needs a task. One that an earlier run left unfinished gets its attempts back.</summary>
    /// <param name="arguments">Those that the store may not have yet.</param>
    public async Task<TaskRecord> SubmitAsync(
        long runId, string key, string stage, string call, IReadOnlyList<Batch> arguments, CancellationToken cancellation)
    {
        if (await FindDoneAsync(key, cancellation) is { } done)
        {
            return done;
        }

        return await database.InTransactionAsync(
            async connection =>
            {
                await connection.ExecuteAsync(Sql.WithoutWaiting, [], cancellation);
                foreach (var argument in arguments.OrderBy(batch => batch.Hash, StringComparer.Ordinal))
                {
                    await batches.PutAsync(connection, argument, cancellation);
                }

                await connection.ExecuteAsync(
                    $"""
                    INSERT INTO store.tasks AS t (key, stage, call, state, run_id, attempts, seconds, bytes_written)
                    VALUES ($1, $2, $3, 'Waiting', $4, 0, 0, 0)
                    ON CONFLICT (key) DO UPDATE SET state = 'Waiting', run_id = $4, attempts = 0, error = NULL
                    WHERE t.state <> 'Done' AND (t.run_id <> $4 OR t.error LIKE '%{BatchStore.Lost}%')
                    """,
                    [key, stage, call, runId],
                    cancellation);
                return (await connection.QueryAsync(
                    $"SELECT {Columns}, false FROM store.tasks WHERE key = $1", [key], Read, cancellation)).Single();
            },
            cancellation);
    }

    /// <summary>The task, if it is done. That is much cheaper to find out than whether it is leased.</summary>
    public async Task<TaskRecord?> FindDoneAsync(string key, CancellationToken cancellation) => (await database.UseAsync(
        connection => connection.QueryAsync(
            $"SELECT {Columns}, false FROM store.tasks WHERE key = $1 AND state = 'Done'", [key], Read, cancellation),
        cancellation)).SingleOrDefault();

    public Task<List<TaskRecord>> FindAsync(string[] keys, CancellationToken cancellation) => database.UseAsync(
        connection => connection.QueryAsync(
            $"""
            SELECT {Columns}, state = 'Waiting' AND {Sql.IsLocked(LockSpace.Task, "hashtext(key)")}
            FROM store.tasks WHERE key = ANY($1)
            """,
            [keys],
            Read,
            cancellation),
        cancellation);

    /// <summary>How many tasks of running runs are unfinished, by stage.</summary>
    public Task<List<(string Stage, long Tasks)>> WaitingAsync(CancellationToken cancellation) => database.UseAsync(
        connection => connection.QueryAsync(
            """
            SELECT t.stage, count(*) FROM store.tasks t JOIN store.runs r ON r.id = t.run_id
            WHERE t.state = 'Waiting' AND r.state = 'Running' GROUP BY t.stage
            """,
            [],
            row => (row.GetString(0), row.GetInt64(1)),
            cancellation),
        cancellation);

    /// <summary>The keys of the tasks of some stages that running runs wait for and that no one is on.</summary>
    public Task<List<string>> UnclaimedAsync(string[] stages, CancellationToken cancellation) => database.UseAsync(
        connection => connection.QueryAsync(
            $"""
            SELECT t.key FROM store.tasks t JOIN store.runs r ON r.id = t.run_id
            WHERE t.state = 'Waiting' AND r.state = 'Running' AND t.stage = ANY($1) AND {RunStore.IsLeased}
            AND NOT {Sql.IsLocked(LockSpace.Task, "hashtext(t.key)")}
            """,
            [stages],
            row => row.GetString(0),
            cancellation),
        cancellation);

    /// <summary>
    /// Makes one attempt at a waiting task that no one else is on. The attempt is counted before it starts, and its output
    /// commits together with the task's completion. One that an outage or a cancellation cuts off is given back.
    /// </summary>
    /// <param name="accepts">Whether this process is the one to compute it.</param>
    /// <returns>The task's state afterwards, or null if it was not this process's to do.</returns>
    public async Task<TaskState?> AttemptAsync(
        string key, Func<TaskRecord, bool> accepts, Func<TaskRecord, Task<TaskOutcome>> compute, CancellationToken cancellation)
    {
        var isCounted = false;
        return await database.UseAsync(
            async connection =>
            {
                await GiveBackAsync(connection);
                try
                {
                    var isLeased = await connection.ScalarAsync<bool>(
                        $"SELECT pg_try_advisory_lock({(int)LockSpace.Task}, hashtext($1))", [key], cancellation);
                    return isLeased ? await AttemptLeasedAsync(connection) : null;
                }
                catch (Exception error) when (error is OperationCanceledException or StoreException && connection.IsOpen())
                {
                    await GiveBackAsync(connection);
                    throw;
                }
                finally
                {
                    await connection.UnlockAsync();
                }
            },
            cancellation);

        async Task<TaskState?> AttemptLeasedAsync(NpgsqlConnection connection)
        {
            var found = await connection.QueryAsync(
                $"SELECT {Columns}, true FROM store.tasks WHERE key = $1", [key], Read, cancellation);
            if (found is [{ State: TaskState.Waiting, Attempts: >= MaxAttempts } spent])
            {
                var cause = spent.Error ?? "Each attempt ended its worker's process.";
                return await FinishAsync(connection, key, new(TaskState.Failed, null, cause, 0), cancellation);
            }

            if (found is not [{ State: TaskState.Waiting } task] || !accepts(task))
            {
                return null;
            }

            await connection.ExecuteAsync(
                """
                UPDATE store.tasks SET attempts = attempts + 1
                WHERE key = $1 AND set_config('synchronous_commit', 'off', true) = 'off'
                """,
                [key],
                CancellationToken.None);
            isCounted = true;
            return await FinishAsync(connection, key, await compute(task), cancellation);
        }

        async Task GiveBackAsync(NpgsqlConnection connection)
        {
            if (isCounted)
            {
                await connection.ExecuteAsync(
                    "UPDATE store.tasks SET attempts = attempts - 1 WHERE key = $1 AND state = 'Waiting' AND attempts > 0", [key],
                    CancellationToken.None);
                isCounted = false;
            }
        }
    }

    /// <summary>Keeps what is known of how an attempt ended its process, which that process could not.</summary>
    public Task NoteCrashAsync(string key, string cause, CancellationToken cancellation) => database.UseAsync(
        connection => connection.ExecuteAsync(
            "UPDATE store.tasks SET error = $2 WHERE key = $1 AND state = 'Waiting'", [key, cause], cancellation),
        cancellation);

    private async Task<TaskState> FinishAsync(
        NpgsqlConnection connection, string key, TaskOutcome outcome, CancellationToken cancellation)
    {
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.ExecuteAsync(
            $"{Sql.WithoutWaiting}; SELECT pg_advisory_xact_lock_shared({(int)LockSpace.Batches}, 0)", [], cancellation);
        var written = outcome.Output is null ? 0 : await batches.PutAsync(connection, outcome.Output, cancellation);
        await connection.ExecuteAsync(
            "UPDATE store.tasks SET state = $2, output_hash = $3, error = $4, seconds = $5, bytes_written = $6 WHERE key = $1",
            [key, outcome.State.ToString(), outcome.Output?.Hash, outcome.Error?.Storable(), outcome.Seconds, written],
            cancellation);
        await transaction.CommitAsync(cancellation);
        return outcome.State;
    }

    private static TaskRecord Read(NpgsqlDataReader row) => new(
        row.GetString(0), row.GetString(1), Enum.Parse<TaskState>(row.GetString(2)), row.GetInt32(3), row.GetTextOrNull(4),
        row.GetTextOrNull(5), row.GetDouble(6), row.GetInt64(7), row.GetBoolean(8));
}
