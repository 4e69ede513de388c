using System.Text.Json.Serialization;

namespace JmaVil.Web.Ogc.Edr;

internal sealed record EdrLandingPage(string Title, string Description, IReadOnlyList<EdrLink> Links);

internal sealed record EdrConformance(IReadOnlyList<string> ConformsTo)
{
    // Not "queries", which would have a cube refuse a request without z, and resample by resolution-x and resolution-y.
    public static readonly EdrConformance Met = new(
    [
        "http://www.opengis.net/spec/ogcapi-common-1/1.0/conf/core",
        "http://www.opengis.net/spec/ogcapi-common-2/1.0/conf/collections",
        "http://www.opengis.net/spec/ogcapi-edr-1/1.1/conf/core",
        "http://www.opengis.net/spec/ogcapi-edr-1/1.1/conf/collections",
        "http://www.opengis.net/spec/ogcapi-edr-1/1.1/conf/covjson",
    ]);
}

internal sealed record EdrCollections(IReadOnlyList<EdrLink> Links, IReadOnlyList<EdrCollection> Collections);

/// <summary>A product, as EDR describes it.</summary>
internal sealed record EdrCollection(
    string Id, string Title, string Description, IReadOnlyList<EdrLink> Links, EdrExtent Extent, IReadOnlyList<string> Crs,
    [property: JsonPropertyName("output_formats")] IReadOnlyList<string> OutputFormats,
    [property: JsonPropertyName("parameter_names")] Dictionary<string, CoverageParameter> ParameterNames,
    [property: JsonPropertyName("data_queries")] Dictionary<string, EdrDataQuery> DataQueries)
{
    /// <summary>The units of a radius, for clients that look for them here.</summary>
    [JsonPropertyName("distanceunits")]
    public IReadOnlyList<string> DistanceUnits { get; } = [.. RadiusQuery.KilometresIn.Keys];
}

/// <summary>A collection with no frames has no temporal extent.</summary>
internal sealed record EdrExtent(
    EdrSpatialExtent Spatial, EdrTemporalExtent? Temporal = null);

internal sealed record EdrSpatialExtent(double[][] Bbox, string Crs);

internal sealed record EdrTemporalExtent(DateTime[][] Interval, string Trs);

internal sealed record EdrDataQuery(EdrLink Link);

internal sealed record EdrLink(
    string Href, string Rel, string Type, string Title,
    EdrVariables? Variables = null);

internal sealed record EdrVariables(
    string Title, string Description,
    [property: JsonPropertyName("query_type")] string QueryType,
    [property: JsonPropertyName("output_formats")] IReadOnlyList<string> OutputFormats,
    [property: JsonPropertyName("default_output_format")] string DefaultOutputFormat,
    [property: JsonPropertyName("crs_details")] IReadOnlyList<EdrCrs> CrsDetails,
    [property: JsonPropertyName("within_units")] string[]? WithinUnits = null,
    [property: JsonPropertyName("height_units")] string[]? HeightUnits = null)
{
    /// <summary>The same as within_units, under a name that QGIS's EDR plugin has looked for.</summary>
    [JsonPropertyName("distanceunits"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[]? DistanceUnits => WithinUnits;
}

internal sealed record EdrCrs(string Crs, string Wkt);
