using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Makes the outcome models of one measure, one instance for all the responses that are alike in it. It is for one thread,
/// and keeps no batch's responses alive.
/// </summary>
/// <param name="countsUndamaged">Whether the consequences of no damage count, as they do in a scenario alone.</param>
internal sealed class OutcomeModels(
    RiskMeasure measure, double? truncation, bool countsUndamaged, ComponentDependence dependence, TableCache cache)
{
    /// <summary>
    /// A model is simplified for a share of the second amount. Its first few shares, which are usually all, are kept to one part
    /// in <see cref="FineParts"/>, and any others to one in <see cref="CoarseParts"/>.
    /// </summary>
    private const int FewShares = 3, FineParts = 600, CoarseParts = 30;

    private readonly CurveNumbers curves = new();
    private readonly ConditionalWeakTable<BuildingResponse, OutcomeModel[]> byResponse = [];
    private readonly Dictionary<string, Signature> signatures = [], signaturesByCurves = [];
    private readonly Dictionary<string, JointStates> joints = [];
    private readonly Dictionary<string, Branch[]> branches = [];
    private readonly Dictionary<string, Outcome> outcomes = [];
    private readonly Dictionary<string, OutcomeModel> models = [];
    private readonly Dictionary<OutcomeModel, Dictionary<int, OutcomeModel>> simplified = [];
    private readonly Dictionary<Ratio, int> ratios = [];

    /// <summary>One model, or for independent components one for the structure, each other component and the contents.</summary>
    public OutcomeModel[] Of(BuildingResponse response)
    {
        if (!byResponse.TryGetValue(response, out var found))
        {
            var numbers = response.Classes.SelectMany(one => one.Curves()).Select(curves.Of);
            var signature = Share(signaturesByCurves, string.Join(' ', numbers), () => SignatureOf(response));
            var views = ViewsOf(response).Select(view => Array.ConvertAll(response.Classes, one => (one.Weight, view(one))));
            found = [.. views.Select(classes => Model(signature, classes))];
            byResponse.Add(response, found);
        }

        return found;
    }

    public bool CanSimplify(OutcomeModel model) => measure.Quantity == Quantity.Loss && FewerOutcomes.Suits(model);

    /// <summary>The model with <see cref="FewerOutcomes"/>, for a building with these two amounts.</summary>
    public OutcomeModel Simplified(OutcomeModel model, double first, double second)
    {
        var known = CollectionsMarshal.GetValueRefOrAddDefault(simplified, model, out _) ??= [];
        int Rounded(int whole) =>
            Math.Clamp((int)Math.Round(whole * second / (first + second)), Math.Sign(second), whole - Math.Sign(first));
        var parts = Rounded(FineParts);
        parts = known.Count < FewShares || known.ContainsKey(parts) ? parts : Rounded(CoarseParts) * (FineParts / CoarseParts);
        if (!known.TryGetValue(parts, out var found))
        {
            var (fewer, classes) = FewerOutcomes.Of(model, (double)parts / FineParts);
            found = known[parts] = new(model.Signature, fewer, classes, truncation, cache);
        }

        return found;
    }

    /// <summary>The ways of seeing a class that each make one model.</summary>
    private IEnumerable<Func<ClassResponse, Part[]>> ViewsOf(BuildingResponse response)
    {
        if (measure.Quantity != Quantity.Loss || dependence == ComponentDependence.Tied)
        {
            yield return PartsOf;
            yield break;
        }

        foreach (var kind in response.Classes.SelectMany(one => one.Components).Select(c => c.Component).Distinct())
        {
            yield return one => Alone(one, of => (of.Building, Ratio.Zero));
            yield return one => Alone(one, of => (Ratio.Zero, of.Contents));

            Part[] Alone(ClassResponse one, Func<Consequence, (Ratio, Ratio)> shares) =>
                [.. one.Components.Where(own => own.Component == kind).Select(own => Priced(own, shares))];
        }
    }

    private Part[] PartsOf(ClassResponse response) =>
        measure.Quantity switch
        {
            Quantity.Count => [new([CountedState(response)], [(Ratio.Zero, Ratio.Zero), (Ratio.Exactly(1), Ratio.Zero)])],
            Quantity.Loss => [.. response.Components.Select(component => Priced(component, of => (of.Building, of.Contents)))],
            _ =>
            [
                .. response
                    .Components.Select(component => Priced(component, of => (of.Deaths, Ratio.Zero)))
                    .Where(part => part.Shares.Any(s => s.First.Mean > 0)),
            ],
        };

    private Part Priced(ComponentResponse component, Func<Consequence, (Ratio, Ratio)> shares) =>
        new(
            component.LimitStates,
            [.. component.Consequences.Select((of, state) => shares(state > 0 || countsUndamaged ? of : Consequence.None))]);

    private LimitState CountedState(ClassResponse response)
    {
        var states = response.Components[0].LimitStates;
        return Array.Find(states, state => Names.Comparer.Equals(state.Name, measure.State))
            ?? states.Where((_, i) => Names.Comparer.Equals($"ds{i + 1}", measure.State)).FirstOrDefault()
            ?? throw new InputException(
                $"The measure {measure.Name} counts the state \"{measure.State}\", "
                + $"which the class {response.Class} does not have.",
                $"Its states are {string.Join(", ", states.Select(state => state.Name))}.");
    }

    private Signature SignatureOf(BuildingResponse response)
    {
        var measures = response.Measures();
        if (measures.Length is 0 or > Regime.MostMeasures)
        {
            throw new InputException(
                $"The class {response.Label} reads {measures.Length} measures of shaking, "
                + $"and a building can read 1 to {Regime.MostMeasures}.",
                "Give its fragilities in fewer measures.");
        }

        var ranges = CurveTexture.Of([response]).MagnitudeRanges;
        var key = $"{string.Join(' ', measures.Select(measure => (measure.Kind, measure.PeriodS)))} {string.Join(' ', ranges)}";
        return Share(signatures, key, () => new(measures, [.. ranges]));
    }

    private OutcomeModel Model(Signature signature, (double Weight, Part[] Parts)[] classes)
    {
        var prefix = signatures.First(known => known.Value == signature).Key;
        var keys = Array.ConvertAll(
            classes, one => (one.Weight, Curves: prefix + CurvesKey(one.Parts), Shares: SharesKey(one.Parts)));
        return Share(models, string.Join('\n', keys), () =>
        {
            var numbers = new Dictionary<Outcome, int> { [OutcomeOf([])] = 0 };
            var built = new List<ClassOutcomes>();
            foreach (var ((weight, parts), key) in classes.Zip(keys))
            {
                var components = Array.ConvertAll(parts, part => part.States);
                var states = Share(joints, key.Curves, () => new(components, signature, truncation, cache));
                var transitions = Share(branches, key.Shares, () => Branches(parts))
                    .Select(way => new Transition(way.Combination, Number(numbers, way.Outcome), weight * way.Weight));
                built.Add(new(states, [.. transitions]));
            }

            return new(signature, [.. numbers.Keys], [.. built], truncation, cache);
        });
    }

    private string CurvesKey(Part[] parts) =>
        string.Concat(parts.Select(part => $"|{string.Join(' ', part.States.Select(s => (curves.Of(s.Curve), s.Share)))}"));

    private string SharesKey(Part[] parts) => string.Concat(
        parts.Select(part => $"|{string.Join(' ', part.Shares.Select(s => (NumberOf(s.First), NumberOf(s.Second))))}"));

    /// <summary>Every combination of states in order, and within it every choice of one piece of each ratio.</summary>
    private Branch[] Branches(Part[] parts)
    {
        IEnumerable<(int Combination, double Weight, Term[] Terms)> ways = [(0, 1, [])];
        foreach (var part in parts)
        {
            ways =
                from way in ways
                from state in part.Shares.Index()
                from first in state.Item.First.Pieces
                from second in state.Item.Second.Pieces
                select (
                    way.Combination * part.Shares.Length + state.Index,
                    way.Weight * first.Weight * second.Weight,
                    (Term[])[.. way.Terms, new(first, OfSecond: false), new(second, OfSecond: true)]);
        }

        var ordered = ways.OrderBy(way => way.Combination);
        return [.. ordered.Select(way => new Branch(way.Combination, way.Weight, OutcomeOf(way.Terms)))];
    }

    private Outcome OutcomeOf(Term[] terms)
    {
        var (first, second) = (0.0, 0.0);
        var uncertain = "";
        foreach (var (piece, ofSecond) in terms)
        {
            (first, second) = ofSecond ? (first, second + piece.Mean) : (first + piece.Mean, second);
            uncertain += piece.Max > piece.Min ? $"|{piece.Min} {piece.Max} {piece.Alpha} {piece.Beta} {ofSecond}" : "";
        }

        return Share(outcomes, $"{first} {second}{uncertain}", () => new(terms));
    }

    private int NumberOf(Ratio ratio) => Number(ratios, ratio);

    private static int Number<T>(Dictionary<T, int> numbers, T item)
        where T : notnull => numbers.TryAdd(item, numbers.Count) ? numbers.Count - 1 : numbers[item];

    private static T Share<T>(Dictionary<string, T> known, string key, Func<T> make) =>
        known.TryGetValue(key, out var found) ? found : known[key] = make();

    /// <summary>
    /// A component as one measure sees it: for no damage and for each state, the shares of the two amounts that are lost.
    /// </summary>
    private sealed record Part(LimitState[] States, (Ratio First, Ratio Second)[] Shares);

    private readonly record struct Branch(int Combination, double Weight, Outcome Outcome);
}
