using QuakePipeline.Fragility;
using QuakePipeline.Store;

namespace QuakePipeline.Tests.Integration;

public sealed class ThrowingLiquefaction : ILiquefactionStage
{
    public string Name => "throws";

    public string Version => "1";

    public DamageModel Combine(AssetBatch assets, DamageModel damage, LiquefactionSettings settings, ShakingOffer shaking) =>
        throw new InvalidOperationException("The ground gave way.");
}

/// <summary>Meets an outage within a parallel loop, as often as a task may fail, and then leaves the damage as it is.</summary>
public sealed class InterruptedLiquefaction : ILiquefactionStage
{
    private static int calls;

    public static int Calls => calls;

    public string Name => "interrupted";

    public string Version => "1";

    public DamageModel Combine(AssetBatch assets, DamageModel damage, LiquefactionSettings settings, ShakingOffer shaking)
    {
        var outages = Interlocked.Increment(ref calls) <= TaskStore.MaxAttempts ? 1 : 0;
        Parallel.For(0, outages, _ => throw new StoreException("The database went away."));
        return damage;
    }
}

/// <summary>Drops the first asset without giving a reason.</summary>
public sealed class ForgetfulFragility : IFragilityStage
{
    public string Name => "forgets";

    public string Version => "1";

    public DamageModel Assess(
        AssetBatch assets,
        FragilityInputs inputs,
        FragilitySettings settings,
        ShakingOffer shaking,
        IReadOnlyList<ClassCensus> census)
    {
        var model = new FragilityStage().Assess(assets, inputs, settings, shaking, census);
        return model with { ResponseOfAsset = [null, .. model.ResponseOfAsset[1..]] };
    }
}
