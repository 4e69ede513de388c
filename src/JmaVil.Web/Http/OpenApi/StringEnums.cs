using System.IO.Enumeration;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>The fields that are strings in C#, but have a closed set of values. The API document gives each its enum.</summary>
internal static class StringEnums
{
    private static readonly string[] Geometries =
        ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"];

    private static readonly string[] NoticeTypes = [.. Notice.Types, Notice.TestType];

    /// <summary>Each pattern is a schema's name and a field's, in which <c>*</c> stands for any text. The first match counts.</summary>
    private static readonly (string Pattern, ChoiceSet Choices)[] Fields =
    [
        ("*.product", ProductQuery.Ids),
        ("ProductSummary.id", ProductQuery.Ids),
        ("*.code", ChoiceSet.Of<ProblemCode>()),
        ("*.state", ChoiceSet.Of<CellState>()),
        ("*.over", MeasureParameters.OverChoices),
        ("*.format", ChoiceSet.Of<NoticeFormat>()),
        ("*.lang", ChoiceSet.Of<Language>()),
        ("Notice.type", new("NoticeType", NoticeTypes)),
        ("LogEntry.type", new("LogEntryType", [.. NoticeTypes, WatchEvent.ChangedType])),
        ("HealthReport.status", new("HealthStatus", ["live", "ready"])),
        ("GeoJsonInput.type", new("GeoJsonType", ["FeatureCollection", "Feature", .. Geometries])),
        ("*Collection.type", new("FeatureCollectionType", ["FeatureCollection"])),
        ("*Feature.type", new("FeatureType", ["Feature"])),
        ("FeatureInput.type", new("FeatureType", ["Feature"])),
        ("PointGeometry.type", new("PointType", ["Point"])),
        ("MultiPolygonGeometry.type", new("MultiPolygonType", ["MultiPolygon"])),
        ("*Geometry*.type", new("GeometryType", Geometries)),
    ];

    public static void Apply(OpenApiDocument document)
    {
        foreach (var (owner, schema) in document.Components!.Schemas!.ToList())
        {
            foreach (var (name, property) in schema.Properties?.ToList() ?? [])
            {
                var isString = property is OpenApiSchema { Type: { } type } && type.HasFlag(JsonSchemaType.String);
                if (isString && ChoicesOf($"{owner}.{name}") is { } choices)
                {
                    schema.Properties![name] = Replace(property, document.EnumOf(choices));
                }
            }
        }
    }

    private static ChoiceSet? ChoicesOf(string field) =>
        Array.Find(Fields, row => FileSystemName.MatchesSimpleExpression(row.Pattern, field, ignoreCase: false)).Choices;

    private static IOpenApiSchema Replace(IOpenApiSchema property, OpenApiSchemaReference choices)
    {
        choices.Description = property.Description;
        return property.Type!.Value.HasFlag(JsonSchemaType.Null) ? Schemas.NullOr(choices) : choices;
    }
}
