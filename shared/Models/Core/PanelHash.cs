using System.IO.Hashing;
using System.Runtime.InteropServices;
using PvPipeline.Domain;

namespace PvPipeline.Models.Core;

/// <summary>
/// A fingerprint of everything that a model can see in a panel's members: equal fingerprints mean equal fits.
/// </summary>
public sealed class PanelHash
{
    private readonly XxHash128 hash = new();

    private PanelHash() { }

    public static string Of(Panel panel)
    {
        var fingerprint = new PanelHash();
        fingerprint.Add((int)panel.Level, (int)panel.Sector, panel.Origin);
        foreach (var member in panel.Members.Concat(panel.SizeClasses))
        {
            fingerprint.Add(member);
        }

        return Convert.ToHexStringLower(fingerprint.hash.GetCurrentHash());
    }

    private void Add(Member member)
    {
        var place = member.Place;
        Add(place.Region, place.Parent, member.Group);
        Add(place.Population ?? -1, place.Households ?? -1, place.OwnerOccupied ?? -1);
        foreach (var series in member.AllSeries)
        {
            Add((int)series.Sector, (int)series.Measure, series.FirstYear, series.FirstAddedYear);
            Add(series.Total);
            Add(series.Imputed);
            Add(series.Estimated);
            Add(series.EstimateError);
            Add(series.ObservedThrough?.ToString());
        }

        foreach (var detail in member.Detail)
        {
            Add((int)detail.Measure, detail.FirstYear, detail.PerYear);
            Add(detail.Added);
        }

        foreach (var trait in member.Traits.Values)
        {
            Add(trait.Name, trait.Text);
            Add(trait.Value ?? double.NaN);
        }

        if (member.Baseline is { } economics)
        {
            Add(economics.FirstYear, economics.SuitableHomes);
            foreach (var path in EconomicPaths)
            {
                Add(path(economics));
            }
        }
    }

    // Found by reflection, so that a path added to Economics cannot be forgotten here.
    private static Func<Economics, double[]>[] EconomicPaths { get; } =
    [
        .. typeof(Economics)
            .GetProperties()
            .Where(property => property.PropertyType == typeof(double[]))
            .OrderBy(property => property.Name, StringComparer.Ordinal)
            .Select(property => property.GetMethod!.CreateDelegate<Func<Economics, double[]>>()),
    ];

    private void Add(params ReadOnlySpan<double> values)
    {
        hash.Append(MemoryMarshal.AsBytes([values.Length]));
        hash.Append(MemoryMarshal.AsBytes(values));
    }

    private void Add(params ReadOnlySpan<string?> texts)
    {
        foreach (var text in texts)
        {
            hash.Append(MemoryMarshal.AsBytes([text?.Length ?? -1]));
            hash.Append(MemoryMarshal.AsBytes(text.AsSpan()));
        }
    }
}
