using System.Collections;
using QuakePipeline.Convolution;

namespace QuakePipeline.Tests.Verification.Convolution;

/// <summary>What keeps a worker's memory from growing with the inventory.</summary>
public sealed class GatheringTests
{
    private const int Batches = 12, PerBatch = 2000;

    private static readonly RiskMeasure Loss = new("loss", Quantity.Loss);

    private readonly List<WeakReference> curves = [];

    [Fact]
    public void Each_batch_is_read_once_for_all_regions_and_then_let_go()
    {
        var (assets, damage) = (new MadeOnDemand<AssetBatch>(b => TownOf(b).Assets), new MadeOnDemand<DamageModel>(DamageOf));
        var stock = StockOf(assets, damage, RegionOf(every: 2, from: 0), RegionOf(every: 2, from: 1));

        var portfolios = stock.Gather([new SitingByCell(1000), new SitingByCell(1000)]);

        GC.Collect();
        Assert.Equal(Batches * PerBatch, portfolios.Sum(portfolio => portfolio.Buildings));
        Assert.Equal((Batches, Batches), (assets.Made.Count, damage.Made.Count));
        Assert.DoesNotContain([.. assets.Made[..^1], .. damage.Made[..^1], .. curves], held => held.IsAlive);
        GC.KeepAlive(stock);
    }

    [Theory]
    [InlineData(8000)]
    [InlineData(2500)]
    public void A_region_keeps_to_its_room_and_loses_no_building_or_value(int room)
    {
        Town[] towns = [.. Enumerable.Range(0, Batches).Select(TownOf)];
        var stock = StockOf([.. towns.Select(town => town.Assets)], [.. towns.Select(town => town.Damage)], RegionOf(1, 0));

        var (roomy, tight) = (stock.Gather([new SitingByCell(int.MaxValue)])[0], stock.Gather([new SitingByCell(room)])[0]);

        Assert.True(roomy.Cases.Length > room && roomy.Holdings.Count() > 2 * room);
        Assert.InRange(tight.Cases.Length, room / 5, room);
        Assert.InRange(tight.Holdings.Count(), room / 5, 2 * room + Batches * Portfolio.MostGiants);
        Assert.Equal(Batches * PerBatch, tight.Buildings);
        Close.Relative(towns.SelectMany(town => town.Buildings).Sum(building => building.Value), tight.Bound, 1e-12);
    }

    [Theory]
    [InlineData(int.MaxValue, new string[0])]
    [InlineData(1, new[] { "cells-enlarged", "amounts-averaged" })]
    public void A_region_says_what_it_gave_up_for_room(int room, string[] notices)
    {
        var town = TownOf(0);

        var portfolio = StockOf([town.Assets], [town.Damage], town.Job(Quantity.Loss).Regions).Gather([new SitingByCell(room)]);

        Assert.Equal(notices, portfolio[0].Assumptions.Select(notice => notice.Code));
    }

    /// <summary>Towns 5 km wide, side by side.</summary>
    private static Town TownOf(int batch)
    {
        var random = new Random(batch);
        return new(
        [
            .. from _ in Enumerable.Range(0, PerBatch)
               let building = Building.Random(random, 1e5 * (1 + random.NextDouble()), spreadKm: 5)
               select building with { Place = building.Place with { Lon = building.Place.Lon + 0.06 * batch } },
        ]);
    }

    private static RegionMembers RegionOf(int every, int from)
    {
        int[] members = [.. Enumerable.Range(0, Batches * PerBatch).Where(i => i % every == from)];
        return new(new("part", $"{from}"), [.. members.Select(i => i / PerBatch)], [.. members.Select(i => i % PerBatch)]);
    }

    private static Stock StockOf(
        IReadOnlyList<AssetBatch> assets, IReadOnlyList<DamageModel> damage, params RegionMembers[] regions)
    {
        var models = new OutcomeModels(Loss, null, countsUndamaged: false, ComponentDependence.Tied, new(allowance: 1 << 30));
        return new(assets, damage, new(Loss, regions, regions.Length), models, keepsEveryOutcome: false);
    }

    /// <summary>The first batch's curves stand for all the others', so only the later ones' can go.</summary>
    private DamageModel DamageOf(int batch)
    {
        var damage = TownOf(batch).Damage;
        if (batch is > 0 and < Batches - 1)
        {
            curves.AddRange(damage.Responses.Select(response => new WeakReference(response.LimitStates().First().Curve)));
        }

        return damage;
    }

    /// <summary>Holds only the item last asked for, as the host's long lists do.</summary>
    private sealed class MadeOnDemand<T>(Func<int, T> make) : IReadOnlyList<T>
    {
        private (int Index, T Item) last = (-1, default);

        public List<WeakReference> Made { get; } = [];

        public int Count => Batches;

        public T this[int index]
        {
            get
            {
                if (last.Index != index)
                {
                    last = (index, make(index));
                    Made.Add(new(last.Item));
                }

                return last.Item;
            }
        }

        public IEnumerator<T> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
