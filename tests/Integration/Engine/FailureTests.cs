namespace QuakePipeline.Tests.Integration;

public sealed class FailureTests(PostGisServer server) : QuakeTest(server)
{
    private const string OneRow = "id,lon,lat,class,value\na,-90,35,W1,100";

    [Fact]
    public async Task A_stage_that_always_throws_fails_its_run_and_leaves_the_last_good_one()
    {
        Folder.WriteAnnualInputs(OneRow);
        await RunStudyAsync(Samples.AnnualStudy);

        var failed = await TryStudyAsync(Samples.AnnualStudyWith("liquefaction: throws"));

        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("failed 3 times", failed.Errors);
        Assert.Contains("The ground gave way.", failed.Errors);
        Assert.Equal(1L, await ScalarAsync<long>("SELECT run_id FROM results.assets"));
        Assert.Matches(
            @"2\s+sample\s+failed.*gave way.*\n\s*1\s+sample\s+published.*in the views",
            (await QuakeAsync("runs")).Output);
    }

    [Fact]
    public async Task An_outage_within_a_stages_parallel_loop_spends_none_of_its_attempts()
    {
        Folder.WriteAnnualInputs(OneRow);

        await RunStudyAsync(Samples.AnnualStudyWith("liquefaction: interrupted"));

        Assert.Equal(4, InterruptedLiquefaction.Calls);
        Assert.Equal(1, await ScalarAsync<int>("SELECT attempts FROM store.tasks WHERE stage = 'liquefaction'"));
    }

    [Fact]
    public async Task A_stage_cannot_lose_a_building()
    {
        Folder.WriteAnnualInputs(OneRow);

        var failed = await TryStudyAsync(Samples.AnnualStudyWith("fragility: forgets"));

        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("asset a is not either modelled or excluded", failed.Errors);
    }

    [Fact]
    public async Task An_unknown_stage_is_refused_with_those_there_are()
    {
        Folder.WriteAnnualInputs(OneRow);

        (await TryStudyAsync(Samples.AnnualStudyWith("fragility: mine"))).Refused("study.yaml, line 8", "\"mine\"", "forgets");
    }

    [Fact]
    public async Task Bad_files_are_all_reported_and_none_of_the_study_is_stored()
    {
        Folder.WriteAnnualInputs(OneRow);
        Folder.Write("curves.csv", "lon,lat,0.1,0.2,0.4\n-90,35,1e-2,1e-3,2e-3");
        File.Delete(Folder.PathOf("consequences.csv"));

        (await TryStudyAsync(Samples.AnnualStudy)).Refused("curves.csv, line 2", "0.4", "consequences.csv");

        Assert.Equal(
            0L,
            await ScalarAsync<long>("SELECT (SELECT count(*) FROM store.batches) + (SELECT count(*) FROM store.runs)"));
    }

    [Theory]
    [InlineData("frobnicate")]
    [InlineData("run")]
    [InlineData("run no-such-study.yaml")]
    [InlineData("check inventry x.csv")]
    [InlineData("check inventory no-such-file.csv")]
    [InlineData("check hazard-curves x.csv --option mesure=PGA")]
    public async Task Wrong_usage_exits_2(string command) => (await QuakeAsync(command.Split(' '))).Refused("error:");

    [Fact]
    public async Task Check_warns_of_a_missing_option_and_counts_rejected_rows()
    {
        var curves = await QuakeAsync("check", "hazard-curves", Folder.Write("c.csv", Samples.PowerLawCurve()), "--json");
        var inventory = await QuakeAsync("check", "inventory", Folder.Write("i.csv", OneRow + "\nb,-90,135,W1,1"), "--json");

        Assert.Contains("measure", System.Text.Json.Nodes.JsonNode.Parse(curves.Succeeded().Output)["warnings"][0].ToString());
        var report = System.Text.Json.Nodes.JsonNode.Parse(inventory.Succeeded().Output);
        Assert.Equal((2, 1, "[-90,35,-90,35]"), ((int)report["rows"], (int)report["rejected"], report["bbox"].ToJsonString()));
        Assert.Equal(0L, await ScalarAsync<long>("SELECT count(*) FROM store.datasets"));
    }
}
