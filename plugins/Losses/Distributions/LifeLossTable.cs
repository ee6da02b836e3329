using QuakePipeline.Numerics;

namespace QuakePipeline.Losses;

/// <summary>
/// Expected life-loss ratios by class, occupancy and whole intensity (Schumacker and Whitman 1977, equation 6.3, tables 6.4 and
/// 6.8).
/// </summary>
internal static class LifeLossTable
{
    private static readonly double[] Intensities = [4, 5, 6, 7, 8, 9, 10, 11, 12];

    public static Results Of(
        IReadOnlyList<AssetBatch> assets, IReadOnlyList<DamageModel> damage, RegionMembers modelled, TimeOfDay time)
    {
        var occupied =
            from member in modelled.Batches.Zip(modelled.Assets, (batch, asset) => (Batch: batch, Asset: asset))
            let batch = assets[member.Batch]
            let people = batch.Counts[member.Asset] * batch.OccupantsAt(time)[member.Asset]
            where damage[member.Batch].ModelsDeaths && people > 0
            let response = damage[member.Batch].ResponseOfAsset[member.Asset]!.Value
            select (Kind: (member.Batch, Response: response, Use: batch.Occupancies[member.Asset]), People: people.Value);
        var tolls =
            from people in occupied.AggregateBy(asset => asset.Kind, 0.0, (sum, asset) => sum + asset.People)
            let response = damage[people.Key.Batch].Responses[people.Key.Response]
            let sampler = new CurveSampler(Intensities.Length, _ => Intensities, magnitude: null)
            let prices = new Prices(response, countsUndamaged: false)
            from i in Enumerable.Range(0, Intensities.Length)
            let reached = response.LimitStates().Select(state => state.Share * sampler.Of(state.Curve)[i]).ToArray()
            let deaths = people.Value * prices.Expected(reached).Deaths
            select new Toll(response.Label, people.Key.Use, Intensities[i], people.Value, deaths);
        var parts = Merged(tolls).ToList();

        var ofAll = Merged(parts.Select(part => part with { Class = "all", Use = "all" }));
        var byClass = parts.OrderBy(part => part.Class, StringComparer.Ordinal).ThenBy(part => part.Use, StringComparer.Ordinal);
        var table = Table.From("life_loss", ofAll.Concat(byClass))
            .Text("class", row => row.Class)
            .Text("occupancy", row => row.Use)
            .Integer("intensity", row => (long)row.Intensity)
            .Number("occupants", row => row.Occupants)
            .Number("life_loss_ratio", row => row.Deaths / row.Occupants)
            .Number("deaths", row => row.Deaths);
        return new() { Tables = parts.Count > 0 ? [table.Build()] : [] };
    }

    private static IEnumerable<Toll> Merged(IEnumerable<Toll> tolls) =>
        tolls
            .AggregateBy(
                toll => toll with { Occupants = 0, Deaths = 0 },
                none => none,
                (sum, toll) => sum with { Occupants = sum.Occupants + toll.Occupants, Deaths = sum.Deaths + toll.Deaths })
            .Select(merged => merged.Value);

    private sealed record Toll(string Class, string? Use, double Intensity, double Occupants, double Deaths);
}
