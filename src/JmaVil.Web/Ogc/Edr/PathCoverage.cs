using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>A CoverageJSON coverage of a trajectory.</summary>
internal sealed record PathCoverage(
    string Type, PathDomain Domain, Dictionary<string, CoverageParameter> Parameters, Dictionary<string, CoverageRange> Ranges, bool Test)
    : Answer
{
    public static PathCoverage Of(Product product, IEnumerable<Waypoint> waypoints, double?[] values, bool isTest)
    {
        var axis = new CompositeAxis(
            "tuple", ["t", "x", "y"], waypoints.Select(each => new object[] { each.Time!, each.Longitude, each.Latitude }));
        return new PathCoverage(
            "Coverage", new PathDomain("Domain", "Trajectory", new PathAxes(axis), CoverageReference.All), CoverageParameter.Of(product),
            new() { [product.Id] = new CoverageRange("NdArray", "float", ["composite"], [values.Length], values) }, isTest);
    }
}

internal sealed record PathDomain(string Type, string DomainType, PathAxes Axes, IReadOnlyList<CoverageReference> Referencing);

internal sealed record PathAxes(CompositeAxis Composite);

/// <summary>Each value is a time, a longitude and a latitude.</summary>
internal sealed record CompositeAxis(string DataType, IReadOnlyList<string> Coordinates, IEnumerable<object> Values);

/// <summary>Several coverages of one kind.</summary>
internal sealed record CoverageCollection(
    string Type, string DomainType, Dictionary<string, CoverageParameter> Parameters, IReadOnlyList<CoverageReference> Referencing,
    IEnumerable<object> Coverages, bool Test) : Answer
{
    public static CoverageCollection Of(Product product, string domainType, IEnumerable<object> coverages, bool isTest) =>
        new("CoverageCollection", domainType, CoverageParameter.Of(product), CoverageReference.All, coverages, isTest);
}
