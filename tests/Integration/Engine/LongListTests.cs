using QuakePipeline.Engine;

namespace QuakePipeline.Tests.Integration;

/// <summary>An inventory of so many shards that its sums are given them one at a time.</summary>
public sealed class LongListTests(PostGisServer server) : QuakeTest(server)
{
    /// <summary>
    /// Without scatter the buildings are independent, so a total's mean and variance are the sums of the assets' own, which tasks
    /// of one shard each have found. Neighbouring shards differ too much in ground and value to be condensed together, and the
    /// few landmarks lie in all of them.
    /// </summary>
    [Fact]
    public async Task Every_shard_meets_its_own_damage_and_shaking()
    {
        const int Shard = InventoryShards.MostAssets;
        var rows =
            from i in Enumerable.Range(0, StageCall.MostBatchesAtOnce * Shard + 1)
            let shard = i / Shard
            let sort = i % 1000 == 0 ? "landmark" : "plain"
            select $"a{i:D6},-90,35,W1,{100 * Math.Pow(1.1, shard):F0},{180 << shard % 4},{sort}";
        Folder.WriteAnnualInputs(string.Join('\n', rows.Prepend("id,lon,lat,class,value,vs30,sort")));

        var study = Folder.Write("study.yaml", """
            name: long
            inputs: {inventory: inventory.csv, fragility: fragility.csv, consequences: consequences.csv}
            group-by: {sort: {column: sort}}
            analyses:
              quake:
                kind: scenario
                ground-motion: {model: bssa-2014, truncation: 0}
                earthquake: {magnitude: 7, lon: -90.1, lat: 35, depth-km: 10}
            """);
        (await QuakeAsync("run", study)).Succeeded();

        Assert.Equal(4, await ScalarAsync<long>("SELECT count(*) FROM store.tasks WHERE call::text LIKE '%IsInTurn%'"));
        foreach (var (region, ids) in new[] { ("all", "%"), ("landmark", "%000") })
        {
            var expected = await SqlAsync(
                $"SELECT sum(loss_mean), sqrt(sum(loss_std ^ 2)) FROM results.assets WHERE asset_id LIKE '{ids}'");
            var found = await SqlAsync(
                "SELECT mean * (1 + mean_error), std FROM results.totals NATURAL JOIN results.accuracy "
                + $"WHERE measure = 'loss' AND region = '{region}'");
            Close.Relative((double)expected[0][0], (double)found.Single()[0], 1e-4);
            Close.Relative((double)expected[0][1], (double)found.Single()[1], 1e-4);
        }
    }
}
