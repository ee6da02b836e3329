namespace QuakePipeline.Tests.Integration;

public sealed class IncrementalTests(PostGisServer server) : QuakeTest(server)
{
    private const string Study = Samples.AnnualStudy + "\ngroup-by: {district: {column: district}}";

    [Fact]
    public async Task A_second_identical_run_computes_and_stores_nothing()
    {
        Folder.WriteAnnualInputs(Samples.Inventory(Samples.ScatteredRows(50, seed: 1)));
        var first = await RunStudyAsync(Study);
        var batches = await ScalarAsync<long>("SELECT count(*) FROM store.batches");

        var second = await RunStudyAsync(Study);

        Assert.Contains("0 tasks computed", second.Output);
        Assert.Equal(first.Files(), second.Files());
        Assert.Equal(batches, await ScalarAsync<long>("SELECT count(*) FROM store.batches"));
        Assert.Equal(50L, await ScalarAsync<long>("SELECT count(*) FROM results.assets WHERE run_id = 2"));
    }

    [Fact]
    public async Task Shuffled_rows_give_identical_tables_in_a_fresh_store()
    {
        var rows = Samples.ScatteredRows(12_000, seed: 2);
        Folder.WriteAnnualInputs(Samples.Inventory(rows));
        var ordered = await RunStudyAsync(Study);

        new Random(3).Shuffle(rows);
        Folder.WriteAnnualInputs(Samples.Inventory(rows));
        Database = await Server.NewDatabaseAsync();

        Assert.Equal(ordered.Files(), (await RunStudyAsync(Study)).Files());
    }

    /// <summary>The other tests inherit the private cluster's prepared statements and unreset connections.</summary>
    [Fact]
    public async Task An_external_servers_default_connections_give_identical_tables()
    {
        Folder.WriteAnnualInputs(Samples.Inventory(Samples.ScatteredRows(12_000, seed: 5)));
        var tuned = await RunStudyAsync(Study);

        Database = await Server.NewDatabaseAsync() + ";Max Auto Prepare=0;No Reset On Close=false";

        Assert.Equal(tuned.Files(), (await RunStudyAsync(Study)).Files());
        Assert.Contains("0 tasks computed", (await RunStudyAsync(Study)).Output);
    }

    [Fact]
    public async Task An_edit_recomputes_one_shard_and_equals_a_run_from_scratch()
    {
        var rows = Samples.ScatteredRows(22_000, seed: 4);
        Folder.WriteAnnualInputs(Samples.Inventory(rows));
        await RunStudyAsync(Study);

        Folder.WriteAnnualInputs(Samples.Inventory(rows.Prepend("new,-90.1,35.1,URM,5000000,300,d1")));
        var edited = await RunStudyAsync(Study);

        // The five stages for that shard, and the totals.
        Assert.Contains(": 6 tasks computed", edited.Output);
        Assert.Equal(22_001L, await ScalarAsync<long>("SELECT count(*) FROM results.assets"));
        Assert.Equal(22_000L, await ScalarAsync<long>("SELECT count(*) FROM inputs.assets WHERE version = 1"));
        Database = await Server.NewDatabaseAsync();
        Assert.Equal((await RunStudyAsync(Study)).Files(), edited.Files());
    }

    [Fact]
    public async Task Ingest_adds_a_version_only_for_changed_content()
    {
        Task<Outcome> Ingest(string value) =>
            QuakeAsync(
                "ingest",
                "inventory",
                Folder.Write("i.csv", $"id,lon,lat,class,value\na,-90,35,W1,{value}"),
                "--name",
                "city");

        Assert.Contains("version 1", (await Ingest("100")).Succeeded().Output);
        Assert.Contains("unchanged", (await Ingest("1e2")).Succeeded().Output);
        Assert.Contains("version 2", (await Ingest("200")).Succeeded().Output);
        Assert.Equal(
            [100.0, 200.0],
            (await SqlAsync("SELECT value FROM inputs.assets ORDER BY version")).Select(row => (double)row[0]));
        (await QuakeAsync("ingest", "fragility", Folder.Write("f.csv", Samples.Fragility), "--name", "city")).Refused(
            "holds inventory");
    }
}
