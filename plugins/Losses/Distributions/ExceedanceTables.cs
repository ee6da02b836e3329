namespace QuakePipeline.Losses;

/// <summary>
/// How often one earthquake reaches each total: Schumacker and Whitman 1977, equation 3.2, and what follows from it.
/// </summary>
internal static class ExceedanceTables
{
    /// <summary>Past this count, the last cell of a distribution may hold several.</summary>
    private const int MostExactCounts = 10_000;

    private static readonly double[] DriverYears = [475, 2475];

    public static Results Of(List<MixedTotal> totals, MagnitudeBin[]? bins, ExceedanceSettings settings)
    {
        var whole = totals.FindAll(total => total.Region == RegionKey.All);
        if (settings.Drivers.Keys.FirstOrDefault(name => !whole.Exists(total => total.Measure.Name == name)) is { } unknown)
        {
            throw new InputException(
                $"There is no measure \"{unknown}\" to find drivers of.",
                $"Name one of {string.Join(", ", whole.Select(total => total.Measure.Name))}.");
        }

        // The variance of a year's total, with earthquakes as a Poisson process, is the rate-weighted mean square.
        var annual = MixedTotal.Table("totals", totals, total => (double[])[total.Sum(cause => cause.Mean)])
            .Number("mean", row => row.Row)
            .Number("std", row => Math.Sqrt(row.Total.Sum(cause => cause.MeanSquare)));
        var curves = MixedTotal.Table("exceedance", totals, total => total.Reported)
            .Number("threshold", row => row.Total.Thresholds[row.Row])
            .Number("annual_rate", row => row.Total.Reached[row.Row]);
        var periods = MixedTotal.Table("return_periods", totals, _ => settings.ReturnPeriods.Distinct().Order())
            .Number("years", row => row.Row)
            .Number("value", row => row.Total.AmountAt(1 / row.Row));
        if (totals.Exists(total => total.Distribution.Replicates > 1))
        {
            curves.Number("standard_error", row => row.Total.ErrorOfReached(row.Row));
            periods.Number("standard_error", row => row.Total.ErrorOfAmountAt(1 / row.Row));
        }

        var counts = totals.FindAll(total => total.Measure.Quantity != Quantity.Loss);
        return new()
        {
            Tables =
            [
                annual.Build(), curves.Build(), periods.Build(), MassFunction(counts), Zeros(counts), DeathRanges(totals),
                Contributions(whole, bins), Drivers(whole, bins, settings), MixedTotal.Accuracy(totals),
            ],
            Notices = [.. MixedTotal.Doubts(totals), .. OffTheCurve(whole, settings)],
        };
    }

    /// <summary>
    /// The rate of exactly each count, as far as every count is a threshold. Its zero is the second kind alone.
    /// </summary>
    private static Table MassFunction(List<MixedTotal> counts) => MixedTotal.Table("mass_function", counts, ExactCounts)
        .Number("value", row => row.Row)
        .Number("annual_rate", row => row.Total.Masses[row.Row])
        .Build();

    /// <summary>The cells that hold one count alone.</summary>
    private static IEnumerable<int> ExactCounts(MixedTotal total)
    {
        var thresholds = total.Thresholds;
        return total.Reported.Prepend(0).TakeWhile(
            t => t + 1 < thresholds.Length ? thresholds[t + 1] == t + 1 : thresholds[t] == t && t <= MostExactCounts);
    }

    /// <summary>
    /// The report's two kinds of zero (section IV.A): shaking that can do no harm, and shaking that happened to do none.
    /// </summary>
    private static Table Zeros(List<MixedTotal> counts) =>
        MixedTotal.Table("zeros", counts, total => (double[])[total.Weights.Sum()])
            .Number("all_earthquakes", row => row.Row)
            .Number("too_weak", row => row.Row - row.Total.Reached[0] is var weak && weak > 1e-12 * row.Row ? weak : 0)
            .Number("shaken_unharmed", row => row.Total.Masses[0])
            .Number("harmful", row => row.Total.Reached.ElementAtOrDefault(1))
            .Build();

    /// <summary>
    /// By the report's second approach, which convolves, and its first, which sorts earthquakes by expected deaths (section
    /// VI.D).
    /// </summary>
    private static Table DeathRanges(List<MixedTotal> totals)
    {
        var starts = CauseDistribution.DeathRanges;
        var tolls = totals.Where(total => total.Measure.Quantity == Quantity.Deaths);
        return MixedTotal.Table("death_ranges", tolls, _ => Enumerable.Range(0, starts.Count))
            .Integer("least", row => (long)starts[row.Row])
            .Integer("most", row => row.Row + 1 < starts.Count ? (long)starts[row.Row + 1] - 1 : null)
            .Number("annual_rate", row => row.Total.Masses.Where((_, t) => IsIn(row.Total.Thresholds[t], row.Row)).Sum())
            .Number("annual_rate_by_expected_deaths", row => row.Total.Sum(cause => cause.ByExpectedDeaths[row.Row]))
            .Build();

        bool IsIn(double deaths, int range) =>
            deaths >= starts[range] && (range + 1 == starts.Count || deaths < starts[range + 1]);
    }

    private static Table Contributions(List<MixedTotal> whole, MagnitudeBin[]? bins)
    {
        var rows =
            from total in whole
            from causes in total.Distribution.Causes.GroupBy(part => part.Cause.Bin).OrderBy(causes => causes.Key)
            select new { Total = total, Bin = causes.Key, Mean = causes.Sum(part => part.Mean) };
        var table = Table.From("contributions", rows).Text("measure", row => row.Total.Measure.Name);
        return NameBins(table, row => (row.Total, row.Bin), bins)
            .Number("annual_rate", row => row.Total.Weights[row.Bin])
            .Number("mean_per_event", row => row.Mean)
            .Number("annual_mean", row => row.Total.Weights[row.Bin] * row.Mean)
            .Build();
    }

    private static Table Drivers(List<MixedTotal> whole, MagnitudeBin[]? bins, ExceedanceSettings settings)
    {
        var rows =
            from total in whole
            from asked in DriverThresholds(total, settings)
            where asked.Threshold > 0
            let parts = RatesByCause(total, asked.Threshold)
            let all = parts.Sum(part => part.Rate)
            from part in parts.OrderByDescending(part => part.Rate)
            where part.Rate > 1e-6 * all
            select new { Total = total, Asked = asked, part.Cause, part.Rate, Share = part.Rate / all };
        var table = Table.From("drivers", rows)
            .Text("measure", row => row.Total.Measure.Name)
            .Number("threshold", row => row.Asked.Threshold)
            .Number("years", row => row.Asked.Years);
        NameBins(table, row => (row.Total, row.Cause.Bin), bins);
        if (bins is not null)
        {
            table.Number("from_km", row => row.Cause.FromKm).Number("to_km", row => row.Cause.ToKm);
        }

        return table.Number("annual_rate", row => row.Rate).Number("share", row => row.Share).Build();
    }

    private static Asked[] DriverThresholds(MixedTotal total, ExceedanceSettings settings) =>
    [
        .. DriverYears.Select(years => new Asked(total.AmountAt(1 / years), years)),
        .. settings.Drivers.GetValueOrDefault(total.Measure.Name, []).Select(threshold => new Asked(threshold, null)),
    ];

    /// <summary>The rate at which each cause reaches a threshold, over all its replicates.</summary>
    private static CauseRate[] RatesByCause(MixedTotal total, double threshold) =>
    [
        .. total.Distribution.Causes.GroupBy(part => part.Cause with { Replicate = 0 })
            .Select(parts => new CauseRate(parts.Key, parts.Sum(part => total.ReachedAt(part, threshold)))),
    ];

    private static TableBuilder<TRow> NameBins<TRow>(
        TableBuilder<TRow> table, Func<TRow, (MixedTotal Total, int Bin)> of, MagnitudeBin[]? bins) =>
        bins is null
            ? table.Number("level", row => of(row).Total.CurveBins![of(row).Bin].Level)
            : table.Text("source", row => bins[of(row).Bin].Source).Number("magnitude", row => bins[of(row).Bin].Magnitude);

    /// <summary>A curve says nothing of return periods beyond its last level.</summary>
    private static IEnumerable<Notice> OffTheCurve(List<MixedTotal> whole, ExceedanceSettings settings) =>
        from last in whole.Select(total => total.CurveBins?[^1].AnnualRate).Take(1)
        where settings.ReturnPeriods.Any(years => 1 / years < last)
        select Notice.Warning(
            "return-period-off-curve",
            $"The hazard curve ends at {1 / last:N0} years, so the values of longer return periods are only lower bounds.");

    private sealed record Asked(double Threshold, double? Years);

    private sealed record CauseRate(Cause Cause, double Rate);
}
