namespace QuakePipeline.Tests.Integration;

/// <summary>
/// Two buildings at one place, each of which is of the other's class one time in five. Expected loss is linear, so it is that of
/// classes known for certain, with a fifth of each value moved to the other.
/// </summary>
public sealed class ClassAccuracyTests(PostGisServer server) : QuakeTest(server)
{
    private const double Wood = 1000, Masonry = 100;
    private const double AsWood = 0.8 * Wood + 0.2 * Masonry, AsMasonry = 0.2 * Wood + 0.8 * Masonry;

    [Fact]
    public async Task Annual_loss_is_the_closed_form_of_the_mixed_classes()
    {
        Folder.WriteAnnualInputs(InventoryOf(Wood, Masonry));

        var run = await RunStudyAsync(Samples.AnnualStudy.Replace("annual-risk", "annual-risk, class-accuracy: 0.8"));

        var expected = AsWood * LossRatio(moderate: 0.3, complete: 0.9, beta: 0.5) + AsMasonry * LossRatio(0.15, 0.4, beta: 0.6);
        Close.Relative(expected, run.Table("annual/totals", "loss").Single().Number("mean"), 1e-4);
        Assert.Matches(@"(?s)W1.*0\.8.*URM.*0\.2", (await QuakeAsync("explain", "sample", "w")).Succeeded().Output);

        static double LossRatio(double moderate, double complete, double beta) =>
            0.2 * Samples.PowerLawRate(moderate, beta) + 0.8 * Samples.PowerLawRate(complete, beta);
    }

    [Fact]
    public async Task The_mean_of_an_exceedance_curve_is_that_of_the_mixed_classes()
    {
        var fault = SourceFiles.Fault(new { id = "f", rate = 0.01, b = 1, m_min = 5.5, m_max = 7.5 }, -90.1, 34.7, -90.1, 35.3);
        Folder.Write("fault.geojson", SourceFiles.Of(fault));

        Close.Relative(await MeanAsync(AsWood, AsMasonry, accuracy: 1), await MeanAsync(Wood, Masonry, accuracy: 0.8), 1e-3);

        async Task<double> MeanAsync(double wood, double masonry, double accuracy)
        {
            Folder.WriteAnnualInputs(InventoryOf(wood, masonry));
            var run = await RunStudyAsync($$"""
                name: mixed
                inputs:
                  {inventory: inventory.csv, fragility: fragility.csv, consequences: consequences.csv, sources: fault.geojson}
                analyses:
                  job: {kind: exceedance, ground-motion: {model: bssa-2014}, magnitude-step: 0.5, class-accuracy: {{accuracy}}}
                """);
            return run.Table("job/totals", "loss").Single().Number("mean");
        }
    }

    private static string InventoryOf(double wood, double masonry) =>
        $"id,lon,lat,class,value\nw,-90,35,W1,{wood}\nm,-90,35,URM,{masonry}";
}
