using System.Text.Json.Serialization;
using JmaVil.Core.Grids;
using JmaVil.Core.Products;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>A CoverageJSON coverage (OGC 21-069r2). Its one parameter and its one range are named like the product.</summary>
internal sealed record Coverage(
    string Type, CoverageDomain Domain, Dictionary<string, CoverageParameter> Parameters, Dictionary<string, CoverageRange> Ranges,
    bool Test)
{
    /// <summary>The name that EDR 1.1 requires.</summary>
    public const string ContentType = "application/prs.coverage+json";

    public static Coverage Of(EdrQuery query, string domainType, Window window, List<DateTime> times, IEnumerable<double?> values)
    {
        var product = query.Product;
        var axes = new CoverageAxes(
            new([.. Enumerable.Range(window.FirstColumn, window.Columns)
                .Select(column => product.Grid.CentreOf(new Cell(0, column)).Longitude)]),
            new([.. Enumerable.Range(window.FirstRow, window.Rows).Select(row => product.Grid.CentreOf(new Cell(row, 0)).Latitude)]),
            new(times));
        CoverageReference[] referencing =
            [new(["x", "y"], new("GeographicCRS", Id: EdrQuery.Crs84)), new(["t"], new("TemporalRS", Calendar: "Gregorian"))];
        var range = domainType == "Grid"
            ? new CoverageRange("NdArray", "float", ["t", "y", "x"], [times.Count, window.Rows, window.Columns], values)
            : new CoverageRange("NdArray", "float", ["t"], [times.Count], values);
        return new Coverage(
            "Coverage", new CoverageDomain("Domain", domainType, axes, referencing),
            new() { [product.Id] = CoverageParameter.Of(product) }, new() { [product.Id] = range },
            query.Timeline.Between(times[0], times[^1]).Any(entry => entry.IsTest));
    }
}

/// <summary>Where and when the values are: a PointSeries or a Grid.</summary>
internal sealed record CoverageDomain(string Type, string DomainType, CoverageAxes Axes, IReadOnlyList<CoverageReference> Referencing);

/// <summary>Cell centres from west to east and from north to south, and frame times.</summary>
internal sealed record CoverageAxes(DegreeAxis X, DegreeAxis Y, TimeAxis T);

internal sealed record DegreeAxis(IReadOnlyList<double> Values);

internal sealed record TimeAxis(IReadOnlyList<DateTime> Values);

internal sealed record CoverageReference(IReadOnlyList<string> Coordinates, ReferenceSystem System);

internal sealed record ReferenceSystem(
    string Type,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Id = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Calendar = null);

/// <summary>Null is a missing cell, or one outside the shape asked for.</summary>
internal sealed record CoverageRange(
    string Type, string DataType, IReadOnlyList<string> AxisNames, IReadOnlyList<int> Shape, IEnumerable<double?> Values);

/// <summary>What is measured, and in what unit.</summary>
internal sealed record CoverageParameter(string Type, ObservedProperty ObservedProperty, CoverageUnit Unit)
{
    public static CoverageParameter Of(Product product) => new("Parameter", new(new(product.Name, product.NameJa)), new(product.Unit));
}

internal sealed record ObservedProperty(LocalisedText Label);

internal sealed record LocalisedText(string En, string Ja);

internal sealed record CoverageUnit(string Symbol);
