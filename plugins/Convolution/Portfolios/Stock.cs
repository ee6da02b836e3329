namespace QuakePipeline.Convolution;

/// <summary>A task's assets as one measure sees them, from which each region's portfolio is gathered.</summary>
/// <remarks>The batches are read in turn and none is kept, so an inventory need not fit in memory.</remarks>
/// <param name="keepsEveryOutcome">No building's model is <see cref="OutcomeModels.Simplified"/>.</param>
internal sealed class Stock(
    IReadOnlyList<AssetBatch> assets,
    IReadOnlyList<DamageModel> damage,
    ConvolutionJob job,
    OutcomeModels models,
    bool keepsEveryOutcome)
{
    /// <summary>The most buildings whose counts the kernels can index.</summary>
    private const double MostBuildings = 2e9;

    /// <summary>A building with more than this share of its region's amounts shows each outcome in the total.</summary>
    private const double NotableShare = 0.05;

    private readonly Piece[] pieces = [.. job.Regions.SelectMany(PiecesOf).OrderBy(piece => piece.Batch)];

    /// <summary>Each region's amounts in all. They take a reading of their own, so they are found only when needed.</summary>
    private double[] Exposed => field ??= Survey();

    /// <param name="sitings">One for each region.</param>
    /// <returns>Null for a region where no asset gives the amounts that the measure needs.</returns>
    public Portfolio?[] Gather(IReadOnlyList<ISiting> sitings)
    {
        var (gatherings, members) = (new Gathering?[sitings.Count], new List<Member>());
        foreach (var piece in pieces)
        {
            members.Clear();
            var batch = assets[piece.Batch];
            foreach (var (i, response, count, first, second) in Entries(piece))
            {
                var gathering = gatherings[piece.Region] ??= new(sitings[piece.Region]);
                gathering.Count(count, first + second);
                CheckBuildings(gathering.Buildings);
                foreach (var whole in first + second > 0 ? models.Of(response) : [])
                {
                    var isKept = keepsEveryOutcome || !models.CanSimplify(whole)
                        || first + second > NotableShare * Exposed[piece.Region];
                    var model = isKept ? whole : models.Simplified(whole, first, second);
                    var site = new Site(batch.Locations[i], batch.Vs30[i], model.Signature, piece.Batch, i);
                    members.Add(new(site, model, count, first, second));
                }
            }

            gatherings[piece.Region]?.Add(members, (double)piece.Assets.Length / job.Regions[piece.Region].Assets.Length);
        }

        return Array.ConvertAll(gatherings, gathering => gathering?.Finish(job.Measure));
    }

    private static void CheckBuildings(double buildings)
    {
        if (buildings > MostBuildings)
        {
            throw new InputException(
                $"There are more buildings than the {MostBuildings:N0} that can be convolved at once.",
                "Check the counts, or split the inventory.");
        }
    }

    private static IEnumerable<Piece> PiecesOf(RegionMembers members, int region)
    {
        for (var start = 0; start < members.Batches.Length;)
        {
            var batch = members.Batches[start];
            var others = members.Batches.AsSpan(start).IndexOfAnyExcept(batch);
            var length = others < 0 ? members.Batches.Length - start : others;
            yield return new(region, batch, members.Assets.AsMemory(start, length));
            start += length;
        }
    }

    private double[] Survey()
    {
        var exposed = new double[job.Regions.Length];
        foreach (var piece in pieces)
        {
            exposed[piece.Region] += Entries(piece).Sum(entry => entry.Count * (entry.First + entry.Second));
        }

        return exposed;
    }

    private IEnumerable<Entry> Entries(Piece piece)
    {
        var (batch, model) = (assets[piece.Batch], damage[piece.Batch]);
        for (var m = 0; m < piece.Assets.Length; m++)
        {
            var i = piece.Assets.Span[m];
            var response = model.Responses[model.ResponseOfAsset[i]!.Value];
            if (AmountsOf(batch, i, model, response) is var (first, second))
            {
                yield return new(i, response, batch.Counts[i], first, second);
            }
        }
    }

    private (double First, double Second)? AmountsOf(AssetBatch batch, int i, DamageModel model, BuildingResponse response) =>
        job.Measure.Quantity switch
        {
            Quantity.Count => (1, 0),
            Quantity.Loss => model.ModelsLoss ? response.ValuesOf(batch, i) : null,
            _ => model.ModelsDeaths && batch.OccupantsAt(job.Measure.Time)[i] is { } occupants ? (occupants, 0) : null,
        };

    /// <summary>The assets that one region has in one batch.</summary>
    private sealed record Piece(int Region, int Batch, ReadOnlyMemory<int> Assets);

    /// <summary>An asset, with the two amounts of one of its buildings.</summary>
    private readonly record struct Entry(int Asset, BuildingResponse Response, int Count, double First, double Second);
}
