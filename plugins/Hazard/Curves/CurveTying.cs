using System.Runtime.InteropServices;

namespace QuakePipeline.Hazard;

/// <summary>Gives each asset of a batch its hazard curves, on its own ground.</summary>
internal sealed class CurveTying
{
    private static readonly Notice Interpolated = Notice.Assumption(
        "curves-interpolated", "Hazard curves are interpolated between the nodes of their grid.");

    private static readonly Notice Everywhere = Notice.Assumption(
        "curve-without-site", "The hazard curves name no place, so they serve assets wherever they are.");

    private static readonly Notice OwnGround = Notice.Assumption(
        "curves-own-ground",
        "Assets without a Vs30 stand on the ground of the hazard curves. Softer ground usually shakes harder.");

    private static readonly Notice Vs30Assumed = Notice.Assumption(
        "curves-vs30-assumed", "The hazard curves state no Vs30, and are taken to be for rock of 760 m/s.");

    private static readonly Notice Carried = Notice.Assumption(
        "curves-carried", "Hazard curves are carried to each asset's Vs30 by the site term of Boore et al. (2014).");

    private static readonly Notice TypicalSpectrum = Notice.Assumption(
        "rock-pga-inferred",
        "With no PGA curve, the softening of soil is judged from the spectrum of an M7 earthquake at 20 km.");

    private static readonly Notice OutsideRange = Notice.Warning(
        "vs30-outside-range", "The site term is used outside its range of Vs30, 150 to 1,500 m/s.");

    private readonly ILookup<IntensityMeasure, CurveField> fields;
    private readonly IntensityMeasure[] measures;
    private readonly SiteAmplification?[] amplifications;
    private readonly NoticeTally notices = new();

    public CurveTying(IReadOnlyList<HazardCurves> curves, IReadOnlyList<CurveSettings> settings, IntensityMeasure[] measures)
    {
        fields = curves
            .SelectMany((input, i) => input.Sets.Select(set => new CurveField(set, settings[i])))
            .ToLookup(field => field.Set.Measure);
        this.measures = measures;
        amplifications = [.. measures.Select(SiteAmplification.For)];
        foreach (var measure in measures)
        {
            if (!fields.Contains(measure))
            {
                throw new InputException(
                    $"The analysis needs {measure}, "
                    + $"but the hazard curves give {Names.OfMeasures(fields.Select(group => group.Key))}.",
                    $"Add curves of {measure}, or use fragilities in a measure that the curves give.");
            }

            if (fields[measure].Count(field => field.Set.Sites.Length == 0) > 1)
            {
                throw new InputException(
                    $"Several hazard curves of {measure} name no place, so each would serve every asset.", "Keep one of them.");
            }
        }
    }

    public SiteCurves Tie(AssetBatch assets)
    {
        var siteOfAsset = new int?[assets.Length];
        var exclusions = new List<Exclusion>();
        var sites = new List<Curve[]>();
        var known = new Dictionary<Curve[], int>(new SameCurves());
        var ties = new Tie[measures.Length];
        for (var asset = 0; asset < assets.Length; asset++)
        {
            var (place, vs30) = (assets.Locations[asset], assets.Vs30[asset]);
            for (var m = 0; m < ties.Length; m++)
            {
                ties[m] = Best(measures[m], place, vs30)!;
            }

            if (Array.Find(ties, tie => tie.Kind == TieKind.TooFar) is { } missed)
            {
                exclusions.Add(Exclude(asset, place, missed));
                continue;
            }

            var curves = new Curve[ties.Length];
            for (var m = 0; m < ties.Length; m++)
            {
                Note(ties[m], asset);
                curves[m] = OnGround(m, ties[m], place, vs30, asset);
            }

            ref var site = ref CollectionsMarshal.GetValueRefOrAddDefault(known, curves, out var isKnown);
            if (!isKnown)
            {
                site = sites.Count;
                sites.Add(curves);
            }

            siteOfAsset[asset] = site;
        }

        MeasureCurves[] packed = [.. measures.Select((measure, m) => Pack(measure, [.. sites.Select(own => own[m])]))];
        return new SiteCurves(packed, siteOfAsset) { Exclusions = [.. exclusions], Notices = notices.ToArray() };
    }

    private Tie? Best(IntensityMeasure measure, Location place, double? vs30) =>
        fields[measure] is IList<CurveField> and [var only] ? only.TieTo(place, vs30) : BestOfSeveral(measure, place, vs30);

    private Tie? BestOfSeveral(IntensityMeasure measure, Location place, double? vs30) => fields[measure]
        .Select(field => field.TieTo(place, vs30))
        .MinBy(tie => (tie.Kind, tie.DistanceKm, tie.Field.Vs30Gap(tie.Corners[0].Site, vs30)));

    private Exclusion Exclude(int asset, Location place, Tie tie)
    {
        var measure = tie.Field.Set.Measure;
        var remedy = Remedies.SwapOr(
            "Check its coordinates, give curves that cover it, or raise max-distance-km.",
            place,
            swapped => Best(measure, swapped, null)!.Kind != TieKind.TooFar);
        return new Exclusion(
            asset,
            "no hazard curve nearby",
            $"The nearest {measure} curve is {tie.DistanceKm:0.#} km from {place}; "
            + $"the limit is {tie.Field.Settings.MaxDistanceKm} km. {remedy}");
    }

    private void Note(Tie tie, int asset)
    {
        var limit = tie.Field.Settings.MaxDistanceKm;
        var notice = tie.Kind switch
        {
            TieKind.Everywhere => Everywhere,
            TieKind.Nearest when tie.Field.IsGrid => Notice.Warning(
                "curves-off-grid",
                $"Assets outside the hazard grid, or in a hole of it, take the nearest curve within {limit} km."),
            TieKind.Nearest => Notice.Assumption("curves-nearest", $"Assets take the nearest hazard curve within {limit} km."),
            _ when tie.Corners.Length == 1 => null,
            _ when tie.DistanceKm > limit && limit > 0 => Notice.Warning(
                "curves-coarse-grid", $"Hazard curves are interpolated between grid nodes that are all over {limit} km away."),
            _ => Interpolated,
        };
        if (notice is not null)
        {
            notices.Add(notice, asset);
        }
    }

    private Curve OnGround(int m, Tie tie, Location place, double? assetVs30, int asset)
    {
        var curve = tie.Field.Read(tie.Corners);
        if (amplifications[m] is not { } amplification)
        {
            if (assetVs30 is not null && (assetVs30 != curve.Vs30 || !tie.Field.StatesVs30))
            {
                notices.Add(Notice.Assumption("curves-not-carried", $"{measures[m]} curves are not adjusted for Vs30."), asset);
            }

            return curve;
        }

        if (assetVs30 is not { } vs30)
        {
            notices.Add(OwnGround, asset);
            return curve;
        }

        if (!tie.Field.StatesVs30)
        {
            notices.Add(Vs30Assumed);
        }

        if (vs30 == curve.Vs30)
        {
            return curve;
        }

        notices.Add(Carried, asset);
        if (Math.Min(vs30, curve.Vs30) < SiteAmplification.Range.MinVs30
            || Math.Max(vs30, curve.Vs30) > SiteAmplification.Range.MaxVs30)
        {
            notices.Add(OutsideRange, asset);
        }

        if (measures[m] == IntensityMeasure.Pga)
        {
            return amplification.Carry(curve, vs30, null);
        }

        if (Best(IntensityMeasure.Pga, place, vs30) is { Kind: not TieKind.TooFar } pga)
        {
            return amplification.Carry(curve, vs30, pga.Field.Read(pga.Corners));
        }

        notices.Add(TypicalSpectrum, asset);
        return amplification.Carry(curve, vs30, null);
    }

    /// <summary>
    /// Lays curves end to end. One with fewer levels than another input's gains levels that leave it the same curve.
    /// </summary>
    private MeasureCurves Pack(IntensityMeasure measure, Curve[] curves)
    {
        var points = fields[measure].Max(field => field.Set.Levels.Length);
        var (levels, rates) = (new double[points * curves.Length], new double[points * curves.Length]);
        for (var site = 0; site < curves.Length; site++)
        {
            var curve = curves[site];
            curve.Levels.CopyTo(levels, site * points);
            curve.Rates.CopyTo(rates, site * points);
            for (var i = site * points + curve.Levels.Length; i < (site + 1) * points; i++)
            {
                (levels[i], rates[i]) = measure.Kind == MeasureKind.Mmi
                    ? (levels[i - 1] + 1, 0)
                    : (levels[i - 1] * (1 + 1e-9), rates[i - 1]);
            }
        }

        return new MeasureCurves(measure, points, levels, rates);
    }

    private sealed class SameCurves : IEqualityComparer<Curve[]>
    {
        private static readonly EqualityComparer<Curve> Alike =
            EqualityComparer<Curve>.Create((a, b) => a!.Levels.SequenceEqual(b!.Levels) && a.Rates.SequenceEqual(b.Rates));

        public bool Equals(Curve[]? x, Curve[]? y) => x.AsSpan().SequenceEqual(y, Alike);

        public int GetHashCode(Curve[] curves)
        {
            var hash = default(HashCode);
            foreach (var curve in curves)
            {
                // Curves with the same rates on unlike ground differ in every level.
                hash.Add(curve.Levels[^1]);
                hash.AddBytes(MemoryMarshal.AsBytes(curve.Rates.AsSpan()));
            }

            return hash.ToHashCode();
        }
    }
}
