namespace QuakePipeline.Convolution;

/// <summary>Each asset's damage in one earthquake, with all the scatter of its shaking folded in.</summary>
internal static class ScenarioDamage
{
    public static DamageEstimates Of(
        AssetBatch assets, ScenarioShaking shaking, DamageModel damage, ComponentDependence dependence)
    {
        // Each asset gets a quadrature of its own, so no table is made.
        using var cache = new TableCache(allowance: 0);
        var loss = new RiskMeasure("loss", Quantity.Loss);
        OutcomeModels ModelsOf(ComponentDependence kind) => new(loss, shaking.Truncation, countsUndamaged: true, kind, cache);
        var tied = ModelsOf(ComponentDependence.Tied);
        var apart = dependence == ComponentDependence.Tied ? null : ModelsOf(dependence);
        var shakingOf = NumberShaking(shaking);
        var unshaken = shaking.Exclusions.Select(exclusion => exclusion.Asset).ToHashSet();

        var cases = new Dictionary<(int Shaking, int Response), (int Number, ShareMoments[] Shares)>();
        var (starts, reached) = (new List<int> { 0 }, new List<double>());
        var (caseOfAsset, variances) = (new int?[assets.Length], new double[assets.Length]);
        for (var i = 0; i < assets.Length; i++)
        {
            if (unshaken.Contains(i) || damage.ResponseOfAsset[i] is not { } number)
            {
                continue;
            }

            var (response, key) = (damage.Responses[number], (shakingOf[i], number));
            if (!cases.TryGetValue(key, out var found))
            {
                var (whole, folded) = (tied.Of(response)[0], new Dictionary<JointStates, double[]>());
                double[] Fold(JointStates states) => folded.TryGetValue(states, out var known)
                    ? known
                    : folded[states] = FoldOf(states, whole.Signature, shaking, i);
                foreach (var (one, (states, _)) in response.Classes.Zip(whole.Classes))
                {
                    AddExceedances(one, Fold(states), reached);
                }

                starts.Add(reached.Count);
                var shares = Array.ConvertAll(apart?.Of(response) ?? [whole], model => model.Moments(model.Combine(Fold)));
                found = cases[key] = (cases.Count, shares);
            }

            var (building, contents) = response.ValuesOf(assets, i) ?? default;
            caseOfAsset[i] = found.Number;
            variances[i] = found.Shares.Sum(shares => Amounts.Of(1, building, contents).Variance(shares));
        }

        return new(caseOfAsset, [.. starts], [.. reached]) { LossVariances = variances };
    }

    /// <summary>Equal numbers mean equal shaking.</summary>
    private static int[] NumberShaking(ScenarioShaking shaking)
    {
        FieldLayer[] layers = [.. shaking.Fields.SelectMany(field => field.Layers)];
        var numbers = new Dictionary<Motion[], int>(ArrayComparer<Motion>.Instance);
        var numbered = new int[layers.Length == 0 ? 0 : layers[0].Means.Length];
        for (var asset = 0; asset < numbered.Length; asset++)
        {
            var motions = Array.ConvertAll(layers, layer => ScenarioSiting.MotionOf(layer, asset));
            numbered[asset] = numbers.TryAdd(motions, numbers.Count) ? numbers.Count - 1 : numbers[motions];
        }

        return numbered;
    }

    private static double[] FoldOf(JointStates states, Signature signature, ScenarioShaking shaking, int asset)
    {
        var mixed = new double[states.Count];
        foreach (var field in shaking.Fields)
        {
            var layers = ScenarioSiting.LayersOf(field, signature);
            var motions = Array.ConvertAll(layers, layer => ScenarioSiting.MotionOf(layer, asset));
            var regime = signature.RegimeOf(motions, explained: 0, shaking.Magnitude);
            Sums.AddScaled(mixed, states.At(motions[0].Mean, regime), field.Weight);
        }

        return mixed;
    }

    /// <summary>Each component's probabilities of each state or worse, from those of the combinations of states.</summary>
    private static void AddExceedances(ClassResponse response, double[] combinations, List<double> reached)
    {
        var stride = combinations.Length;
        foreach (var component in response.Components)
        {
            var exactly = new double[component.LimitStates.Length + 1];
            stride /= exactly.Length;
            for (var k = 0; k < combinations.Length; k++)
            {
                exactly[k / stride % exactly.Length] += combinations[k];
            }

            for (var state = 1; state < exactly.Length; state++)
            {
                reached.Add(Math.Min(1, Sums.Of(exactly.AsSpan(state))));
            }
        }
    }
}
