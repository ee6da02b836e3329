using QuakePipeline.Ingest;

namespace QuakePipeline.Engine;

/// <summary>The damage models of an exposure's shards.</summary>
/// <param name="Measures">Every measure that they read, which the hazard stage must therefore give.</param>
internal sealed record ShardDamage(Stored<DamageModel>[] Models, IntensityMeasure[] Measures)
{
    public Stored<DamageModel> this[Shard shard] => Models[shard.Number];

    /// <summary>Takes changed buildings along the same path. It accounts for nothing, and gives no notices.</summary>
    public required Func<Retrofit, Task<Loaded<DamageModel>>> Reassess { get; init; }
}

/// <param name="KeepsClassMap">False where the assets name their fragility classes outright.</param>
internal sealed record Retrofit(Stored<AssetBatch> Assets, bool KeepsClassMap, double MedianFactor);

/// <summary>Fragility, then liquefaction: the stretch of the path that every analysis of buildings shares.</summary>
internal sealed record DamagePath(FragilitySettings Fragility, LiquefactionSettings Liquefaction)
{
    public static DamagePath Read(StudyMap settings, InputChoice inputs)
    {
        inputs.RequireBuildings();
        return new(settings.Fill<FragilitySettings>(), settings.Take<LiquefactionSettings>("liquefaction") ?? new());
    }

    /// <summary>It comes before any shaking is computed, so that unknown classes and measures are told of at once.</summary>
    public async Task<ShardDamage> RunAsync(AnalysisContext context, Exposure exposure, Ledger ledger, ShakingOffer offer)
    {
        var inputs = await context.PutAsync(new FragilityInputs(
            context.Analysis.InputsOf(InputKind.Fragility)[0].Library,
            await context.ReadAsync<FragilitySet>(InputKind.Fragility),
            await context.ReadAsync<ConsequenceSet>(InputKind.Consequences),
            await context.ReadAsync<ClassMap>(InputKind.ClassMap)));
        var census = await context.EachAsync(
            Fragility.ClassAccuracy < 1 ? exposure.Shards : [],
            shard => context.CallAsync((IFragilityStage stage) => stage.Census(shard.Assets.Input, inputs.Input, Fragility)));

        var shards = await context.EachAsync(exposure.Shards, async shard =>
        {
            var shaken = await context.CallAsync(
                (IFragilityStage stage) => stage.Assess(shard.Assets.Input, inputs.Input, Fragility, offer, census.Inputs()));
            var damage = await context.CallAsync(
                (ILiquefactionStage stage) => stage.Combine(shard.Assets.Input, shaken.Input, Liquefaction, offer));
            ledger.Enter(shard, damage.Value);
            var responses = damage.Value.Responses;
            var curves = responses.SelectMany(response => response.LimitStates()).Select(state => state.Curve);
            return new AssessedShard(
                damage.Handle,
                [.. curves.Distinct<DamageCurve>(ReferenceEqualityComparer.Instance).SelectMany(c => c.Measures()).Distinct()],
                [.. responses.SelectMany(response => response.Classes).DistinctBy(c => c.Class).Select(StatesOf)]);
        });

        await ledger.CheckLimitAsync();
        await context.AddAsync(StateTable([.. shards.SelectMany(shard => shard.States).DistinctBy(states => states.Class)]));
        return new(
            [.. shards.Select(shard => shard.Model)],
            [.. shards.SelectMany(shard => shard.Measures).Distinct().OrderBy(measure => measure.Kind)
                .ThenBy(measure => measure.PeriodS)])
        {
            Reassess = ReassessAsync,
        };

        async Task<Loaded<DamageModel>> ReassessAsync(Retrofit retrofit)
        {
            var chosen = retrofit.KeepsClassMap ? inputs : await context.PutAsync(inputs.Value with { ClassMap = null });
            var shaken = await context.CallAsync(
                (IFragilityStage stage) => stage.Assess(retrofit.Assets.Input, chosen.Input, Fragility, offer, census.Inputs()),
                quietly: true);
            var stronger = retrofit.MedianFactor == 1
                ? shaken
                : await context.CallAsync(
                    (IFragilityStage stage) => stage.Strengthen(shaken.Input, retrofit.MedianFactor), quietly: true);
            return await context.CallAsync(
                (ILiquefactionStage stage) => stage.Combine(retrofit.Assets.Input, stronger.Input, Liquefaction, offer),
                quietly: true);
        }
    }

    public static void NoteMissingAmounts(Ledger ledger, TimeOfDay time)
    {
        ledger.NoteMissing("loss", "value", account => account.Valued);
        NoteMissingOccupants(ledger, "deaths", time);
    }

    public static void NoteMissingOccupants(Ledger ledger, string measure, TimeOfDay time) =>
        ledger.NoteMissing(
            measure, time == TimeOfDay.Day ? "occupants by day" : "occupants at night", account => account.Occupied(time));

    /// <summary>The Hazus libraries leave the scatter of shaking to the hazard, which then must have some.</summary>
    public void NoteMedianShaking(AnalysisContext context, bool isMedianAlone)
    {
        var library = context.Analysis.InputsOf(InputKind.Fragility)[0].Library ?? "";
        if (isMedianAlone && Fragility.HazusDispersion is null && library.StartsWith("hazus", StringComparison.OrdinalIgnoreCase))
        {
            context.Note(Notice.Warning(
                "no-scatter",
                "Neither the shaking nor the fragilities hold the scatter of ground motion, which understates weak shaking's "
                + "damage. Set `hazus-dispersion: total`."));
        }
    }

    private static ClassStates StatesOf(ClassResponse response) =>
        new(response.Class, [.. response.Components[0].LimitStates.Select(state => state.Name)]);

    /// <summary>Names the states once, as those of the class <c>all</c>, where every class has the same.</summary>
    private static Table StateTable(ClassStates[] classes)
    {
        var listed = classes.All(other => other.Names.SequenceEqual(classes[0].Names, Names.Comparer))
            ? [classes.MinBy(c => c.Class, StringComparer.Ordinal)! with { Class = "all" }]
            : classes.OrderBy(c => c.Class, StringComparer.Ordinal).ToArray();
        var rows = listed.SelectMany(c => c.Names.Select((name, i) => new { c.Class, State = $"ds{i + 1}", Name = name }));
        return Table.From("damage_states", rows)
            .Text("class", row => row.Class)
            .Text("state", row => row.State)
            .Text("name", row => row.Name)
            .Build();
    }

    private sealed record AssessedShard(Stored<DamageModel> Model, IntensityMeasure[] Measures, ClassStates[] States);

    private sealed record ClassStates(string Class, string[] Names);
}
