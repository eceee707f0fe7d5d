using System.Collections.Concurrent;
using CsvHelper;
using PvPipeline.Domain;

namespace PvPipeline.Reference;

/// <summary>The part of a ZIP, city or other area that lies in one county.</summary>
public readonly record struct CountyShare(string Fips, double Share);

/// <summary>
/// Finds the built-in counties (2020 codes, Connecticut's eight) from codes, names, ZIPs and cities. States are given
/// by postal code.
/// </summary>
public static class Geography
{
    private static readonly string[] Kinds =
    [
        "cityandborough",
        "planningregion",
        "censusarea",
        "municipality",
        "borough",
        "county",
        "parish",
        "city",
    ];

    private static readonly Lazy<CountyIndex> Counties = new(() => new CountyIndex());
    private static readonly Lazy<ZipIndex> Zips = new(() => new ZipIndex());
    private static readonly Lazy<ILookup<string, string>> ZipsByCounty = new(() =>
        Zips.Value.Counties.ToLookup(zip => zip.Value, zip => zip.Key)
    );

    /// <summary>
    /// The counties that a five-digit code stands for: itself, or for a retired code or a planning region, shares by
    /// population.
    /// </summary>
    /// <returns>Nothing for an unknown code.</returns>
    public static IReadOnlyList<CountyShare> Resolve(string code) =>
        Counties.Value.ByCode.GetValueOrDefault(code) ?? [];

    /// <summary>
    /// The code of a county's name in any spelling. It may be a retired code or a planning region's: see
    /// <see cref="Resolve"/>.
    /// </summary>
    /// <param name="likely">
    /// The code to take where a bare name fits both a county and an independent city; otherwise it is the county's.
    /// </param>
    public static string? FindCounty(string state, string name, string? likely = null)
    {
        var index = Counties.Value;
        var key = Simplify(name);
        if (index.ByFullName.TryGetValue((state, key), out var exact))
        {
            return exact;
        }

        // The kind may be abbreviated, come first, or be the wrong one.
        var codes = index.ByBareName[(state, key)];
        if (!codes.Any())
        {
            var reordered = WithKindLast(key);
            codes = index.ByFullName.TryGetValue((state, reordered), out exact)
                ? [exact]
                : index.ByBareName[(state, WithoutKind(reordered))];
        }

        return codes.Contains(likely) ? likely : codes.FirstOrDefault();
    }

    /// <summary>The main county of a five-digit ZIP.</summary>
    public static string? CountyOfZip(string zip) => Zips.Value.Counties.GetValueOrDefault(zip);

    /// <summary>The ZIPs whose main county this is.</summary>
    public static IEnumerable<string> ZipsOf(string county) => ZipsByCounty.Value[county];

    /// <summary>The counties of a postal city, each by its share of the city's ZIPs.</summary>
    public static IReadOnlyList<CountyShare> CountiesOfCity(string state, string city) =>
        Shares(Zips.Value.CitiesOf(state)[Simplify(city)]);

    /// <summary>
    /// Scales weights to add up to 1, in order of code. Counties that repeat are added up, and those without weight
    /// left out.
    /// </summary>
    public static CountyShare[] Shares(IEnumerable<CountyShare> weights)
    {
        var sorted = weights
            .Where(part => part.Share > 0)
            .OrderBy(part => part.Fips, StringComparer.Ordinal)
            .ThenBy(part => part.Share)
            .ToList();
        if (sorted is [var only])
        {
            return [only with { Share = 1 }];
        }

        var sum = sorted.Sum(part => part.Share);
        return
        [
            .. sorted.GroupBy(
                part => part.Fips,
                (fips, parts) => new CountyShare(fips, parts.Sum(part => part.Share) / sum)
            ),
        ];
    }

    private static string Simplify(string name) =>
        string.Concat(
            name.ToLowerInvariant()
                .Split([' ', '.', '-', '_'])
                .Select(word =>
                    word switch
                    {
                        "saint" => "st",
                        "sainte" => "ste",
                        "fort" => "ft",
                        "mount" => "mt",
                        "&" => "and",
                        _ => string.Concat(word.Replace('ñ', 'n').Where(char.IsAsciiLetterOrDigit)),
                    }
                )
        );

    /// <summary>Turns "cityofrichmond" into "richmondcity", and "kentco" into "kentcounty".</summary>
    private static string WithKindLast(string key)
    {
        foreach (var kind in (string[])["city", "county"])
        {
            var opening = $"{kind}of";
            if (key.StartsWith(opening, StringComparison.Ordinal))
            {
                return key[opening.Length..] + kind;
            }
        }

        return key.EndsWith("co", StringComparison.Ordinal) ? key + "unty" : key;
    }

    private static string WithoutKind(string key) =>
        Kinds.FirstOrDefault(kind => key.EndsWith(kind, StringComparison.Ordinal)) is { } found
            ? key[..^found.Length]
            : key;

    private sealed class CountyIndex
    {
        public CountyIndex()
        {
            var rows = new List<(string Code, string Name, CountyShare Part)>();
            using var counties = CsvReader.Create(BuiltIn.Open("counties.csv"));
            while (counties.Read())
            {
                var fips = counties.GetString("county_fips");
                rows.Add((fips, counties.GetString("name"), new CountyShare(fips, 1)));
            }

            using var others = CsvReader.Create(BuiltIn.Open("other-county-codes.csv"));
            while (others.Read())
            {
                rows.Add(
                    (
                        others.GetString("code"),
                        others.GetString("name"),
                        new(others.GetString("county_fips"), others.Parse<double>("population"))
                    )
                );
            }

            ByCode = rows.GroupBy(row => row.Code, row => row.Part).ToDictionary(code => code.Key, Shares);
            var names = rows.DistinctBy(row => row.Code)
                .Select(row => (State: UsState.OfCounty(row.Code)!.Code, Key: Simplify(row.Name), row.Code))
                .ToList();
            ByFullName = names.ToDictionary(name => (name.State, name.Key), name => name.Code);

            // Independent cities have codes from 500, so a county of the same name comes first.
            ByBareName = names.ToLookup(name => (name.State, WithoutKind(name.Key)), name => name.Code);
        }

        public Dictionary<string, CountyShare[]> ByCode { get; }

        public Dictionary<(string State, string Name), string> ByFullName { get; }

        public ILookup<(string State, string Name), string> ByBareName { get; }
    }

    private sealed class ZipIndex
    {
        private readonly Lazy<ILookup<string, (string City, CountyShare Part)>> townsByState;
        private readonly ConcurrentDictionary<string, ILookup<string, CountyShare>> citiesByState = [];

        public ZipIndex()
        {
            var towns = new List<(string City, CountyShare Part)>();
            using var csv = CsvReader.Create(BuiltIn.Open("zips.csv"));
            while (csv.Read())
            {
                var county = csv.GetString(0);
                var zips = csv.GetString(2).Split(' ');
                towns.Add((csv.GetString(1), new CountyShare(county, zips.Length)));
                foreach (var zip in zips)
                {
                    Counties[zip] = county;
                }
            }

            townsByState = new(() => towns.Where(town => town.City.Length > 0).ToLookup(town => town.Part.Fips[..2]));
        }

        public Dictionary<string, string> Counties { get; } = [];

        /// <summary>
        /// By simplified name. Few files need more than a state or two, so each is indexed when it is first asked for.
        /// </summary>
        public ILookup<string, CountyShare> CitiesOf(string state) => citiesByState.GetOrAdd(state, IndexCities);

        private ILookup<string, CountyShare> IndexCities(string state) =>
            townsByState
                .Value[UsState.Find(state)?.Fips ?? ""]
                .ToLookup(town => Simplify(town.City), town => town.Part);
    }
}
