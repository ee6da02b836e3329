using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <summary>Computes stored tasks with this process's stages.</summary>
/// <remarks>
/// A third party's stage, and any task whose first attempt did not finish it, is computed in a <see cref="Sandbox"/>. A stage
/// that ends its process then ends neither this one nor another task.
/// </remarks>
internal sealed class Worker(Task<QuakeStore> opening, StageCatalog stages, EngineOptions options) : IDisposable
{
    /// <summary>A shorter task leaves too little to be worth pausing the others for.</summary>
    private const double WorthCollectingSeconds = 1;

    private static readonly TimeSpan SweepEvery = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim free = new(options.WorkerSlots);
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentBag<Sandbox> sandboxes = [];
    private readonly ILogger log = options.Logs.CreateLogger(Telemetry.Name);

    /// <returns>Whether the task is now finished by this worker, for better or worse.</returns>
    public async Task<bool> ExecuteAsync(string key)
    {
        try
        {
            await free.WaitAsync(stopping.Token);
            try
            {
                return await FinishAsync(await opening, key, stopping.Token);
            }
            finally
            {
                free.Release();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>
    /// Until it is stopped, takes from the store the tasks that no message has brought. A broker that is down, or has a broken
    /// queue, then only slows runs.
    /// </summary>
    public async Task SweepAsync(MessageBus bus)
    {
        string[] own = [.. options.WorkerStages.Select(role => Spelling.Of(role))];
        List<string> before = [];
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(bus.IsConnected ? SweepEvery : SweepEvery / 10, stopping.Token);
                var unclaimed = await (await opening).Tasks.UnclaimedAsync(own, stopping.Token);
                await Task.WhenAll(unclaimed.Intersect(before).Select(async key =>
                    await (await ExecuteAsync(key) ? bus.AnnounceAsync(new TaskFinished(key)) : Task.CompletedTask)));
                before = unclaimed;
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                log.DutyFailed("Looking for unclaimed tasks", error);
            }
        }
    }

    /// <summary>Makes one attempt in this process.</summary>
    public async Task<Attempt> AttemptAsync(
        QuakeStore store, string key, Func<TaskRecord, StageCall, bool> accepts, CancellationToken cancellation)
    {
        var (call, lacksCode, seconds) = ((StageCall?)null, false, 0.0);
        var state = await store.Tasks.AttemptAsync(
            key,
            task => !(lacksCode = !HasCodeFor(call = StageCall.Parse(task.Call))) && accepts(task, call),
            async task =>
            {
                var outcome = await ComputeAsync(store, task, call!, cancellation);
                seconds = outcome.Seconds;
                return outcome;
            },
            cancellation);

        // What a sum over many shards leaves is old, so the collector would let the next sum pile on top of it.
        if (seconds > WorthCollectingSeconds && Array.Exists(call!.Arguments, argument => argument.IsInTurn))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return new(state, seconds, lacksCode);
    }

    /// <summary>Gives back the attempts that are under way. A stage cannot be interrupted, and is not waited for.</summary>
    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        for (var slot = 0; slot < options.WorkerSlots && await free.WaitAsync(TimeSpan.FromSeconds(1)); slot++)
        {
        }
    }

    public void Dispose()
    {
        while (sandboxes.TryTake(out var sandbox))
        {
            sandbox.Dispose();
        }
    }

    private async Task<bool> FinishAsync(QuakeStore store, string key, CancellationToken cancellation)
    {
        var maySandbox = options.SandboxCommand is not null;
        while (true)
        {
            var (call, isRisky, begun) = ((StageCall?)null, false, DateTimeOffset.UtcNow);
            var attempt = await AttemptAsync(
                store,
                key,
                (task, parsed) =>
                {
                    call = parsed;
                    isRisky = maySandbox && (task.Attempts > 0 || call.Stage != Spelling.Of(call.Role));
                    return !isRisky;
                },
                cancellation);
            if (isRisky && attempt.State is null)
            {
                attempt = await InSandboxAsync(store, key, cancellation);
                maySandbox = !attempt.LacksCode;
                if (attempt.LacksCode)
                {
                    continue;
                }
            }

            if (call is not null && attempt.State is { } state)
            {
                Record(call, key, state, attempt.Seconds, begun);
            }

            if (attempt.State != TaskState.Waiting)
            {
                return attempt.State is not null;
            }
        }
    }

    private async Task<Attempt> InSandboxAsync(QuakeStore store, string key, CancellationToken cancellation)
    {
        var sandbox = sandboxes.TryTake(out var idle) ? idle : new(options.SandboxCommand!);
        try
        {
            var attempt = await sandbox.AttemptAsync(key, cancellation);
            sandboxes.Add(sandbox);
            sandbox = null;
            return attempt;
        }
        catch (SandboxEndedException ended)
        {
            log.AttemptFailed(key, ended.Message);
            await (ended.WasComputing ? store.Tasks.NoteCrashAsync(key, ended.Message, cancellation) : Task.CompletedTask);

            // One that cannot even start is no use, so the task is computed here after all.
            return ended.WasComputing || sandbox == idle
                ? new(TaskState.Waiting, 0, LacksCode: false)
                : new(null, 0, LacksCode: true);
        }
        finally
        {
            sandbox?.Dispose();
        }
    }

    private void Record(StageCall call, string key, TaskState state, double seconds, DateTimeOffset begun)
    {
        KeyValuePair<string, object?>[] tags =
        [
            Telemetry.Tag("stage", Spelling.Of(call.Role)), Telemetry.Tag("operation", call.Operation),
            Telemetry.Tag("outcome", state == TaskState.Waiting ? "retried" : Spelling.Of(state)),
        ];
        Telemetry.StageTime.Record(seconds, tags);
        using var trace = Telemetry.Traces.StartActivity(
            ActivityKind.Internal, tags: tags, startTime: begun, name: $"{call.Stage} {call.Operation}");
        trace?.SetTag("quake.task", key).SetStatus(state == TaskState.Done ? ActivityStatusCode.Unset : ActivityStatusCode.Error);
        if (state == TaskState.Done)
        {
            log.TaskComputed(call.Role, call.Operation, seconds, key);
        }
    }

    private bool HasCodeFor(StageCall call) => stages.Find(call.Role, call.Stage)?.Code == call.Code;

    private async Task<TaskOutcome> ComputeAsync(
        QuakeStore store, TaskRecord task, StageCall call, CancellationToken cancellation)
    {
        var clock = new Stopwatch();
        try
        {
            var stage = stages.For(call);
            var arguments = await call.LoadArgumentsAsync(store.Batches, cancellation);
            clock.Start();

            // A stage may compute for many seconds, which would starve the pool that the bus and the database share.
            var output = await Task.Factory.StartNew(
                () => (StageOutput?)call.Method().Invoke(stage, BindingFlags.DoNotWrapExceptions, null, arguments, null),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default).WaitAsync(cancellation);
            clock.Stop();
            OutputRules.Check(output, arguments);
            return new(TaskState.Done, Batch.Of(output, call.Method().ReturnType), null, clock.Elapsed.TotalSeconds);
        }
        catch (Exception error) when (Within<InputException>(error) is { } refusal)
        {
            return new(TaskState.Refused, null, JsonSerializer.Serialize(refusal.Problems), clock.Elapsed.TotalSeconds);
        }
        catch (AggregateException error) when (Within<StoreException>(error) is { } outage)
        {
            throw new StoreException(outage.Message, error);
        }
        catch (Exception error) when (error is not StoreException && !cancellation.IsCancellationRequested)
        {
            log.AttemptFailed(task.Key, error.Message);
            var state = task.Attempts + 1 < TaskStore.MaxAttempts ? TaskState.Waiting : TaskState.Failed;
            return new(state, null, error.ToString(), clock.Elapsed.TotalSeconds);
        }
    }

    /// <summary>A stage's parallel loop wraps what it throws.</summary>
    private static T? Within<T>(Exception error)
        where T : Exception =>
        error is AggregateException many ? many.Flatten().InnerExceptions.OfType<T>().FirstOrDefault() : error as T;
}

/// <param name="State">The task's state afterwards, or null if no attempt was made.</param>
/// <param name="LacksCode">None was made because the process lacks the very code that the task names.</param>
internal sealed record Attempt(TaskState? State, double Seconds, bool LacksCode);
