namespace QuakePipeline.Benchmarks;

/// <summary>
/// The benchmark studies: 10,000 sites on a grid over Memphis, 10 classes of 4 lognormal limit states, and one source zone.
/// Nothing in them is random.
/// </summary>
internal sealed class JobFiles(string folder)
{
    private const int Sites = 10_000;

    private static readonly (string Name, double Median, double Loss)[] States =
        [("slight", 0.15, 0.02), ("moderate", 0.3, 0.1), ("extensive", 0.6, 0.5), ("complete", 1, 1)];

    private static readonly Dictionary<string, (string Input, string Settings)> Kinds = new()
    {
        ["annual"] = (", hazard-curves: {path: curves.csv, measure: PGA}", "kind: annual-risk"),
        ["scenario"] = (
            "",
            "kind: scenario, ground-motion: {model: bssa-2014}, "
            + "earthquake: {magnitude: 7.5, lon: -90.3, lat: 35.5, depth-km: 10}"),
        ["exceedance"] = (
            ", sources: sources.geojson",
            "kind: exceedance, ground-motion: {model: bssa-2014}, measures: {failed: {count: complete}}"),
    };

    public string Folder => folder;

    /// <param name="districts">Adds a column of so many districts, each a band of the grid.</param>
    /// <param name="editedSites">Doubles the value of the assets at the sites that it picks.</param>
    public void WriteInventory(int assets, int districts = 0, Func<int, bool> editedSites = null) => Write(
        "inventory.csv",
        "id,lon,lat,class,value,vs30" + (districts > 0 ? ",district" : ""),
        from i in Enumerable.Range(0, assets)
        let site = i % Sites
        let value = (100_000 + 1000 * (i % 401)) * (editedSites?.Invoke(site) == true ? 2 : 1)
        let district = districts > 0 ? $",d{DistrictOf(site, districts)}" : ""
        select $"a{i},{Place(site)},T{(i + i / Sites) % 10},{value},760{district}");

    public void WriteSources(double rateFactor = 1, string scaling = "wells-coppersmith") => File.WriteAllText(
        Path.Combine(folder, "sources.geojson"),
        $$"""
        {"type": "FeatureCollection", "features": [{"type": "Feature",
          "properties": {"id": "zone", "rate": {{rateFactor * (0.1 - Math.Pow(10, -3.5))}}, "m_min": 5, "m_max": 7.5, "b": 1,
            "depth_km": 10, "scaling": "{{scaling}}"},
          "geometry": {"type": "Polygon", "coordinates": [[[-91, 34.2], [-89, 34.2], [-89, 36.2], [-91, 36.2], [-91, 34.2]]]} }]}
        """);

    /// <summary>
    /// Writes a study with every input but the inventory, and gives its path. Its one analysis is called <c>job</c>.
    /// </summary>
    /// <param name="settings">Further keys of the analysis, each behind a comma.</param>
    /// <param name="library">Built-in fragilities, in place of the made-up ones.</param>
    public string WriteStudy(string kind, string settings = "", bool byDistrict = false, string library = null)
    {
        double[] levels = [.. Enumerable.Range(0, 20).Select(k => Math.Round(0.005 * Math.Pow(600, k / 19.0), 6))];
        Write(
            "fragility.csv",
            "class,measure,limit_state,median,beta",
            from type in Enumerable.Range(0, 10)
            from state in States
            select $"T{type},PGA,{state.Name},{state.Median * (0.7 + 0.08 * type):F4},0.6");
        Write("consequences.csv", "damage_state,loss_ratio", States.Select(state => $"{state.Name},{state.Loss}"));
        Write(
            "curves.csv",
            $"lon,lat,{string.Join(',', levels)}",
            from site in Enumerable.Range(0, Sites)
            let scale = 0.8 + 0.4 * ((site + 1) * 0.6180339887498949 % 1)
            let rates = levels.Select(x => $"{1e-4 * scale / x * Math.Exp((0.5 - x / scale) / 0.8):E6}")
            select $"{Place(site)},{string.Join(',', rates)}");
        WriteSources();

        var (path, fragility) = (Path.Combine(folder, "study.yaml"), library ?? "fragility.csv, consequences: consequences.csv");
        File.WriteAllText(path, $$"""
            name: benchmark
            inputs: {inventory: inventory.csv, fragility: {{fragility}}{{Kinds[kind].Input}}}
            {{(byDistrict ? "group-by: {district: {column: district}}" : "")}}
            analyses:
              job: {{{Kinds[kind].Settings}}{{settings}}}
            """);
        return path;
    }

    private static string Place(int site) => $"{-90.2 + 0.004 * (site % 100):F3},{35 + 0.004 * (site / 100):F3}";

    /// <summary>Blocks of sites: ten across for a hundred districts or more, and two for fewer.</summary>
    private static int DistrictOf(int site, int districts)
    {
        var across = districts >= 100 ? 10 : 2;
        return site / 100 * (districts / across) / 100 * across + site % 100 * across / 100;
    }

    private void Write(string name, string header, IEnumerable<string> rows) =>
        File.WriteAllLines(Path.Combine(folder, name), rows.Prepend(header));
}
