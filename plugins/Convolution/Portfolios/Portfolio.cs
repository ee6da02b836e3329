using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>Like buildings, with the two amounts of one of them: its value and contents, its occupants, or just 1.</summary>
internal readonly record struct Holding(int Case, int Count, double First, double Second)
{
    public double Amount => First + Second;

    /// <summary>With more buildings, and the average amounts of all.</summary>
    public Holding With(int count, double first, double second)
    {
        var share = (double)count / (Count + count);
        return new(Case, Count + count, First + share * (first - First), Second + share * (second - Second));
    }
}

/// <summary>The buildings of a site that respond alike.</summary>
/// <param name="Start">Where its outcomes' probabilities begin in the portfolio's list of them.</param>
/// <param name="Ordinary">Its amounts without the portfolio's giants.</param>
internal record struct Case(int Site, OutcomeModel Model, int Start, Amounts All = default, Amounts Ordinary = default);

/// <summary>One region's buildings as one measure sees them, with whatever is alike merged.</summary>
internal sealed class Portfolio
{
    public const int MostGiants = 16;

    /// <param name="cases">Their amounts are filled in here.</param>
    /// <param name="holdings">They are read several times, and copied once.</param>
    public Portfolio(RiskMeasure measure, double exposed, Site[] sites, Case[] cases, IEnumerable<Holding> holdings)
    {
        (Measure, Exposed, Sites, Cases) = (measure, exposed, sites, cases);
        Buildings = holdings.Sum(holding => (long)holding.Count);
        Outcomes = cases.Sum(one => one.Model.Outcomes.Length);
        Models = [.. cases.Select(one => one.Model).Distinct()];
        var giants = GiantsOf(holdings);
        Giants = [.. giants.Reverse().Select(giant => giant.Item)];
        int[] apart = [.. giants.Select(giant => giant.Index)];
        Ordinary = ByCase(holdings.Where((_, i) => !apart.Contains(i)), cases.Length);
        foreach (var (isGiant, holding) in Giants.Select(h => (true, h)).Concat(Ordinary.Select(h => (false, h))))
        {
            var amounts = Amounts.Of(holding.Count, holding.First, holding.Second);
            Cases[holding.Case].All += amounts;
            Cases[holding.Case].Ordinary += isGiant ? default : amounts;
        }

        var worst = Models.ToDictionary(
            model => model,
            model => (First: model.Outcomes.Max(o => o.FirstMax), Second: model.Outcomes.Max(o => o.SecondMax)));
        Bound = Holdings.Sum(h =>
            h.Count * Whole(h.First * worst[Cases[h.Case].Model].First + h.Second * worst[Cases[h.Case].Model].Second));

        double Whole(double amount) => measure.Quantity == Quantity.Deaths ? Math.Ceiling(amount - 1e-9) : amount;
    }

    public RiskMeasure Measure { get; }

    public double Exposed { get; }

    /// <summary>The greatest total that can happen.</summary>
    public double Bound { get; }

    public long Buildings { get; }

    public Site[] Sites { get; }

    public Case[] Cases { get; }

    public OutcomeModel[] Models { get; }

    /// <summary>The number of outcomes of all the cases together.</summary>
    public int Outcomes { get; }

    /// <summary>The few buildings so much larger than the rest that each leaves its own mark on the distribution.</summary>
    public Holding[] Giants { get; }

    public Holding[] Ordinary { get; }

    /// <summary>What a reader should know of how its buildings were merged.</summary>
    public Notice[] Assumptions { get; init; } = [];

    public IEnumerable<Holding> Holdings => Ordinary.Concat(Giants);

    /// <summary>The greatest first.</summary>
    private static (int Index, Holding Item)[] GiantsOf(IEnumerable<Holding> holdings)
    {
        var largest = new List<(int Index, Holding Item)>();
        var (amount, count) = (0.0, 0.0);
        foreach (var (i, holding) in holdings.Index())
        {
            (amount, count) = (amount + holding.Count * holding.Amount, count + holding.Count);
            var rank = largest.Count;
            while (rank > 0 && largest[rank - 1].Item.Amount < holding.Amount)
            {
                rank--;
            }

            largest.Insert(rank, (i, holding));
            CollectionsMarshal.SetCount(largest, Math.Min(largest.Count, MostGiants));
        }

        var (giants, buildings) = (0, 0L);
        foreach (var (rank, (_, holding)) in largest.Index())
        {
            amount -= holding.Count * holding.Amount;
            count -= holding.Count;
            buildings += holding.Count;
            giants = buildings <= MostGiants && count > 0 && holding.Amount > 4 * amount / count ? rank + 1 : giants;
        }

        return [.. largest[..giants]];
    }

    /// <summary>A counting sort, which keeps their order within each case.</summary>
    private static Holding[] ByCase(IEnumerable<Holding> holdings, int cases)
    {
        var starts = new int[cases + 1];
        foreach (var holding in holdings)
        {
            starts[holding.Case + 1]++;
        }

        for (var c = 0; c < cases; c++)
        {
            starts[c + 1] += starts[c];
        }

        var sorted = new Holding[starts[cases]];
        foreach (var holding in holdings)
        {
            sorted[starts[holding.Case]++] = holding;
        }

        return sorted;
    }
}
