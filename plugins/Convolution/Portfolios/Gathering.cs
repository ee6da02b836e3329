using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>One region's portfolio in the making, to which one batch after another adds its buildings.</summary>
internal sealed class Gathering(ISiting siting)
{
    /// <summary>Where amounts are merged, there are two to one of these powers classes of them in each doubling.</summary>
    private const int MostAmountBits = 4, LeastAmountBits = 1;

    /// <summary>The bits of a double's fraction, which tell all amounts apart.</summary>
    private const int AllBits = 52;

    private static readonly Notice Averaged = Notice.Assumption(
        "amounts-averaged",
        "A region is so large that its totals give like buildings in a cell their average value or occupants, where those are up "
        + "to 50% apart in place of 6%.");

    private readonly Dictionary<(int Site, OutcomeModel Model), int> caseNumbers = [];
    private readonly Dictionary<(int Case, long First, long Second), Holding> holdings = [];
    private readonly List<Holding[]> closed = [];
    private double exposed;
    private bool isCoarse;

    /// <summary>Those so far that have something to lose.</summary>
    public double Buildings { get; private set; }

    /// <summary>Enters an asset in the region's totals, whether or not it becomes a member.</summary>
    public void Count(int buildings, double amount)
    {
        exposed += buildings * amount;
        Buildings += amount > 0 ? buildings : 0;
    }

    /// <param name="share">Of the region's assets, and so of the room that the siting allows.</param>
    public void Add(List<Member> members, double share)
    {
        siting.Prepare(members, share);
        var numbers = members.ConvertAll(CaseOf);
        var finest = siting.MergesAmounts ? MostAmountBits : AllBits;
        var bits = BitsFor(members, numbers, finest, share * siting.MostHoldings);
        var greatFrom = bits < finest ? LeastOfGreatest(members) : 0;
        for (var m = 0; m < members.Count; m++)
        {
            var (_, _, count, first, second) = members[m];
            var key = KeyOf(numbers[m], first, second, first + second > greatFrom ? finest : bits);
            ref var holding = ref CollectionsMarshal.GetValueRefOrAddDefault(holdings, key, out var isOld);
            isCoarse |= isOld && KeyOf(0, holding.First, holding.Second, finest) != KeyOf(0, first, second, finest);
            holding = isOld ? holding.With(count, first, second) : new(numbers[m], count, first, second);
        }

        if (siting.IsLocal)
        {
            Close();
        }
    }

    public Portfolio Finish(RiskMeasure measure)
    {
        var (cases, outcomes) = (new Case[caseNumbers.Count], 0);
        foreach (var ((site, model), number) in caseNumbers)
        {
            cases[number] = new(site, model, outcomes);
            outcomes = checked(outcomes + model.Outcomes.Length);
        }

        Close();
        return new(measure, exposed, siting.Sites(), cases, closed.SelectMany(some => some))
        {
            Assumptions = [.. siting.Assumptions(), .. isCoarse ? [Averaged] : (Notice[])[]],
        };
    }

    private static (int, long, long) KeyOf(int number, double first, double second, int bits) => (
        number,
        BitConverter.DoubleToInt64Bits(first) >> (AllBits - bits),
        BitConverter.DoubleToInt64Bits(second) >> (AllBits - bits));

    /// <summary>The finest classes of amounts in which some members make no more than so many holdings.</summary>
    private static int BitsFor(List<Member> members, List<int> numbers, int finest, double room)
    {
        var (bits, keys) = (finest, new HashSet<(int, long, long)>());
        for (; members.Count > room && bits > LeastAmountBits && !Fits(); bits--)
        {
            keys.Clear();
        }

        return bits;

        bool Fits()
        {
            for (var m = 0; m < members.Count && keys.Count <= room; m++)
            {
                keys.Add(KeyOf(numbers[m], members[m].First, members[m].Second, bits));
            }

            return keys.Count <= room;
        }
    }

    /// <summary>The members with more than this amount may be among the region's giants, and keep the finest classes.</summary>
    private static double LeastOfGreatest(List<Member> members) =>
        members.Select(member => member.First + member.Second).OrderDescending().ElementAtOrDefault(Portfolio.MostGiants);

    /// <summary>Sets the holdings aside without their keys, which take more room than they do.</summary>
    private void Close()
    {
        closed.Add([.. holdings.Values]);
        holdings.Clear();
    }

    private int CaseOf(Member member)
    {
        var site = siting.NumberOf(member.Site, member.Model, Amounts.Of(member.Count, member.First, member.Second));
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(caseNumbers, (site, member.Model), out var isOld);
        return number = isOld ? number : caseNumbers.Count - 1;
    }
}
