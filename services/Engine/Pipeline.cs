using Microsoft.Extensions.Logging;
using QuakePipeline.Ingest;
using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <summary>A process's part in the pipeline: the store, the bus, and a worker with this process's stages.</summary>
public sealed class Pipeline : IAsyncDisposable
{
    private readonly EngineOptions options;
    private readonly StageCatalog stages;
    private readonly TaskWatch watch = new();
    private readonly Worker worker;
    private readonly Task<QuakeStore> store;
    private readonly Task<MessageBus> bus;
    private readonly Task sweep;
    private Task? stopping;

    /// <summary>
    /// Begins to open the store and start the bus. Each takes a good part of a second, so both go on while inputs are read.
    /// </summary>
    public Pipeline(EngineOptions options, StageCatalog stages, CancellationToken cancellation)
    {
        (this.options, this.stages) = (options, stages);
        Log = options.Logs.CreateLogger(Telemetry.Name);
        store = Task.Run(() => QuakeStore.OpenAsync(options.Store, cancellation, !options.IsWorkerOnly), cancellation);
        worker = new(store, stages, options);
        bus = Task.Run(() => MessageBus.StartAsync(worker, watch, options, cancellation), cancellation);
        sweep = options is { Broker: not null, WorkerStages.Count: > 0 }
            ? Task.Run(async () => await worker.SweepAsync(await bus), cancellation)
            : Task.CompletedTask;
        Downloads = new(store, options.Services, options.Clock);
    }

    public ILoggerFactory Logs => options.Logs;

    internal ILogger Log { get; }

    internal Downloads Downloads { get; }

    internal TimeProvider Clock => options.Clock;

    public Task<QuakeStore> StoreAsync() => store;

    /// <summary>Completes when the broker answers.</summary>
    public Task BusReadyAsync() => bus;

    /// <summary>Whether the store and the broker answer at this moment.</summary>
    public async Task<(bool Store, bool Broker)> ProbeAsync(CancellationToken cancellation) => (
        store.IsCompletedSuccessfully && await store.Result.Database.AnswersAsync(cancellation),
        bus.IsCompletedSuccessfully && bus.Result.IsConnected);

    /// <summary>Stores a file as the next version of a named dataset, unless that would change nothing.</summary>
    /// <exception cref="InputException">The file cannot be used. Nothing is stored.</exception>
    public async Task<Ingested> IngestAsync(
        InputKind kind, string path, ReadOptions options, string name, IngestMode mode, CancellationToken cancellation)
    {
        if (!StudyReader.IsPlainName(name))
        {
            throw new InputException($"\"{name}\" cannot be the name of a dataset.", StudyReader.HowToName);
        }

        var ingested = mode == IngestMode.Replace
            ? await new DatasetIntake(store).ReplaceAsync(name, kind, path, options, cancellation)
            : await new InventoryAmendment(await store).ApplyAsync(name, path, options, mode, cancellation);
        await AnnounceAsync(ingested.IsNew ? [ingested.Version] : []);
        return ingested;
    }

    /// <summary>Stores the study's files, computes what is not computed yet, and publishes the run.</summary>
    /// <param name="refresh">Download again the inputs that come from services.</param>
    /// <returns>The run, which is not complete if someone cancelled it.</returns>
    /// <exception cref="InputException">The study or an input must be mended. The last good run stays in place.</exception>
    /// <exception cref="StageFailedException">A stage failed on every attempt. The last good run stays in place.</exception>
    public async Task<RunRecord> RunAsync(
        Study study, IProgress<RunProgress>? progress, CancellationToken cancellation, bool refresh = false)
    {
        CheckStages(study);
        if (study.Analyses.Count == 0)
        {
            throw new InputException("This study only waits for earthquakes.", "Register it with \"quake studies add\".");
        }

        var datasets = await StudyDatasets.IngestAsync(study, study.Datasets, store, Downloads, refresh, cancellation);
        await AnnounceAsync(datasets.Added);
        return await DriveAsync(study, datasets, "by hand", progress, cancellation);
    }

    /// <inheritdoc cref="Explainer.ExplainAsync(long, string, string?, Location?, CancellationToken)"/>
    public async Task<List<ExplanationSection>> ExplainAsync(
        long runId, string assetId, string? analysis, Location? near, CancellationToken cancellation) =>
        await new Explainer(await store, stages).ExplainAsync(runId, assetId, analysis, near, cancellation);

    /// <summary>
    /// Stores a study's inputs, and has servers keep it current from now on. A study of the same name is replaced.
    /// </summary>
    /// <exception cref="InputException">The study or an input must be mended. Any earlier registration stays.</exception>
    public Task<StudyRecord> RegisterAsync(Study study, CancellationToken cancellation) =>
        RegisterAsync(study, refresh: false, cancellation);

    /// <summary>Has a server run a study on the newest versions of its inputs, whether or not anything has changed.</summary>
    /// <exception cref="InputException">The study is not registered, or lacks an input.</exception>
    public async Task<RunRecord> QueueAsync(string study, CancellationToken cancellation) =>
        (await (await store).Studies.FindAsync(study, cancellation))?.Registration is { } registered
            ? await QueueAsync(StudyReader.Parse(registered.Text, registered.File), "on request", cancellation)
            : throw new InputException($"No study named \"{study}\" is registered.", "\"quake studies\" lists those that are.");

    /// <summary>Has a server do again what a run set out to do, on the newest versions of its inputs.</summary>
    /// <exception cref="InputException">There is no such run, or it has not ended.</exception>
    public async Task<RunRecord> QueueRetryAsync(long runId, CancellationToken cancellation) =>
        await QueueAsync(await StudyToRetryAsync(runId, cancellation), $"retry of run {runId}", cancellation);

    /// <summary>As <see cref="QueueRetryAsync"/>, but driven by this process to its end.</summary>
    public async Task<RunRecord> RetryAsync(long runId, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var study = await StudyToRetryAsync(runId, cancellation);
        var datasets = await StudyDatasets.LatestAsync(study, await store, cancellation);
        return await DriveAsync(study, datasets, $"retry of run {runId}", progress, cancellation);
    }

    /// <exception cref="InputException">There is no such run, or it has ended.</exception>
    public async Task<RunRecord> CancelAsync(long runId, CancellationToken cancellation)
    {
        var wasCancelled = await (await store).Runs.CancelAsync(runId, cancellation);
        var run = await FindRunAsync(runId, cancellation);
        return wasCancelled ? run : throw new InputException($"Run {runId} has already ended, as {Spelling.Of(run.State)}.", "");
    }

    /// <summary>Keeps the registered studies current until it is cancelled. Any number of processes may do so at once.</summary>
    /// <param name="retention">Applied every hour, if given.</param>
    public async Task KeepCurrentAsync(RetentionPolicy? retention, CancellationToken cancellation) =>
        await new Keeper(this, await store, await DriverAsync(), watch, retention).RunAsync(cancellation);

    /// <summary>Stops the worker and the bus ahead of disposal. The store stays open, and nothing more can be run.</summary>
    public Task StopComputingAsync() => stopping ??= Task.Run(async () =>
    {
        await worker.StopAsync();

        // A failure to open was reported to whoever needed the store or the bus.
        await Task.WhenAll(store, bus, sweep).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (bus.IsCompletedSuccessfully)
        {
            await bus.Result.DisposeAsync();
        }
    });

    public async ValueTask DisposeAsync()
    {
        await StopComputingAsync();
        if (store.IsCompletedSuccessfully)
        {
            await store.Result.DisposeAsync();
        }

        worker.Dispose();
    }

    internal async Task<StudyRecord> RegisterAsync(Study study, bool refresh, CancellationToken cancellation)
    {
        CheckStages(study);
        var studies = (await store).Studies;
        if (study.IsRemote && await studies.FindAsync(study.Name, cancellation) is { Registration.IsRemote: false })
        {
            throw new InputException($"The study {study.Name} is registered from a file on the server.", "Choose another name.");
        }

        await using (await studies.HoldAsync(study.Name, cancellation))
        {
            var inputs = study.StandingInputs.Where(input => input.Folder is null);
            await AnnounceAsync((await StudyDatasets.IngestAsync(study, inputs, store, Downloads, refresh, cancellation)).Added);
            string[] datasets = [.. study.Datasets.Select(input => input.Dataset!).Distinct()];
            await studies.RegisterAsync(
                new(study.Name, study.File, study.Text, study.IsRemote, datasets, study.Upkeep.Settle),
                [.. Watch.AllOf(study).Select(duty => duty.Order(Clock.GetUtcNow()))],
                cancellation);
        }

        return (await studies.FindAsync(study.Name, cancellation))!;
    }

    internal async Task AnnounceAsync(IEnumerable<DatasetVersion> added)
    {
        foreach (var version in added)
        {
            Log.DatasetStored(version.Name, version.Number, version.Origin.Rows);

            // Servers find the version without being told, so it is stored even where the broker cannot be reached.
            await ((Task)bus).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await (bus.IsCompletedSuccessfully
                ? bus.Result.AnnounceAsync(new DatasetChanged(version.Name, version.Number))
                : Task.CompletedTask);
        }
    }

    private async Task<RunDriver> DriverAsync() => new(await store, await bus, watch, stages, Log);

    private async Task<RunRecord> DriveAsync(
        Study study, StudyDatasets datasets, string cause, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var driver = await DriverAsync();
        var lease = await (await store).Runs.BeginAsync(datasets.Order(study, cause), cancellation);
        return await driver.DriveAsync(lease, study, datasets, progress, cancellation);
    }

    private async Task<RunRecord> QueueAsync(Study study, string cause, CancellationToken cancellation)
    {
        if (study.Analyses.Count == 0)
        {
            throw new InputException($"The study {study.Name} only waits for earthquakes.", "Name the study of one earthquake.");
        }

        var datasets = await StudyDatasets.LatestAsync(study, await store, cancellation);
        return await FindRunAsync(await (await store).Runs.QueueAsync(datasets.Order(study, cause), cancellation), cancellation);
    }

    /// <summary>A registered study is retried as it now stands, or its next change would undo the retry.</summary>
    private async Task<Study> StudyToRetryAsync(long runId, CancellationToken cancellation)
    {
        var run = await FindRunAsync(runId, cancellation);
        if (run.State is RunState.Queued or RunState.Running or RunState.Withdrawn)
        {
            throw new InputException($"Run {runId} is {Spelling.Of(run.State)}.", "Retry a run that failed or was stopped.");
        }

        var registered = (await (await store).Studies.FindAsync(run.Study, cancellation))?.Registration;
        return StudyReader.Parse(registered?.Text ?? run.StudyText, registered?.File ?? run.StudyFile);
    }

    private async Task<RunRecord> FindRunAsync(long runId, CancellationToken cancellation) =>
        await (await store).Runs.FindAsync(runId, cancellation)
        ?? throw new InputException($"There is no run {runId}.", "\"quake runs\" lists the latest.");

    private void CheckStages(Study study)
    {
        foreach (var analysis in study.StandingAnalyses)
        {
            try
            {
                Array.ForEach([.. analysis.Stages.Keys], role => stages.For(analysis, role));
            }
            catch (InputException refusal)
            {
                throw RunCoordinator.Placed(refusal, study, analysis);
            }
        }
    }
}
