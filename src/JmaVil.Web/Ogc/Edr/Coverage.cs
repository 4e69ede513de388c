using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>A CoverageJSON coverage (OGC 21-069r2). Its one parameter and its one range are named like the product.</summary>
internal sealed record Coverage(
    string Type, CoverageDomain Domain, Dictionary<string, CoverageParameter> Parameters, Dictionary<string, CoverageRange> Ranges,
    bool Test) : Answer
{
    /// <summary>The name that EDR 1.1 requires.</summary>
    public const string ContentType = "application/prs.coverage+json";

    public static IResult Answer<T>(T coverage) => TypedResults.Json(coverage, contentType: ContentType);

    public static Coverage Of(EdrQuery query, Window window, List<DateTime> times, IEnumerable<double?> values)
    {
        var grid = query.Product.Grid;
        var axes = new CoverageAxes(
            new([.. Enumerable.Range(window.FirstColumn, window.Columns).Select(column => grid.CentreOf(new Cell(0, column)).Longitude)]),
            new([.. Enumerable.Range(window.FirstRow, window.Rows).Select(row => grid.CentreOf(new Cell(row, 0)).Latitude)]), new(times));
        return Of(query, "Grid", axes, new("NdArray", "float", ["t", "y", "x"], [times.Count, window.Rows, window.Columns], values));
    }

    /// <summary>A position's series. It stands at the cell's centre, or at the position itself if that is off the grid.</summary>
    public static Coverage Of(EdrQuery query, Position position, List<DateTime> times, IEnumerable<double?> values)
    {
        var grid = query.Product.Grid;
        var (y, x) = grid.CellAt(position) is { } cell ? grid.CentreOf(cell) : ((double)position.Latitude, (double)position.Longitude);
        return Of(
            query, "PointSeries", new(new([x]), new([y]), new(times)),
            new("NdArray", "float", ["t"], [times.Count], values));
    }

    private static Coverage Of(EdrQuery query, string domainType, CoverageAxes axes, CoverageRange range) => new(
        "Coverage", new CoverageDomain("Domain", domainType, axes, CoverageReference.All), CoverageParameter.Of(query.Product),
        new() { [query.Product.Id] = range }, query.Timeline.Between(axes.T.Values[0], axes.T.Values[^1]).IsTest);
}

/// <summary>Where and when the values are: a PointSeries or a Grid.</summary>
internal sealed record CoverageDomain(string Type, string DomainType, CoverageAxes Axes, IReadOnlyList<CoverageReference> Referencing);

/// <summary>Cell centres from west to east and from north to south, and frame times.</summary>
internal sealed record CoverageAxes(DegreeAxis X, DegreeAxis Y, TimeAxis T);

internal sealed record DegreeAxis(IReadOnlyList<double> Values);

internal sealed record TimeAxis(IReadOnlyList<DateTime> Values);

internal sealed record CoverageReference(IReadOnlyList<string> Coordinates, ReferenceSystem System)
{
    public static readonly CoverageReference[] All =
        [new(["x", "y"], new("GeographicCRS", Id: EdrQuery.Crs84)), new(["t"], new("TemporalRS", Calendar: "Gregorian"))];
}

internal sealed record ReferenceSystem(
    string Type,
    string? Id = null, string? Calendar = null);

/// <summary>Null is a missing cell, or one outside the shape asked for.</summary>
internal sealed record CoverageRange(
    string Type, string DataType, IReadOnlyList<string> AxisNames, IReadOnlyList<int> Shape, IEnumerable<double?> Values);

/// <summary>What is measured, and in what unit.</summary>
internal sealed record CoverageParameter(string Type, ObservedProperty ObservedProperty, CoverageUnit Unit)
{
    /// <summary>Only in a collection, where it is plain text. QGIS's EDR plugin lists a parameter by it.</summary>
    public string? Label { get; init; }

    /// <summary>Only in a collection, where it is plain text.</summary>
    public string? Description { get; init; }

    public static Dictionary<string, CoverageParameter> Of(Product product) => new()
    {
        [product.Id] = new(
            "Parameter", new(new(product.Name, product.NameJa), product.Id), new(product.Unit, new(product.Unit, product.Unit))),
    };
}

internal sealed record ObservedProperty(LocalisedText Label, string Id);

internal sealed record LocalisedText(string En, string Ja);

internal sealed record CoverageUnit(string Symbol, LocalisedText Label);
