using System.Net;
using System.Text.Json;
using System.Xml.Linq;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Web.Endpoints.Points;
using JmaVil.Web.Endpoints.Radars;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>The reading of the cell under a pixel's middle, for each layer asked about.</summary>
internal static class GetFeatureInfo
{
    /// <summary>GDAL asks for this format, whatever is offered.</summary>
    private const string Gml = "application/vnd.ogc.gml";

    public static readonly string[] Formats = ["text/html", "text/plain", Gml, "application/json", ApiJson.GeoJsonType];

    private static readonly Parameter Layers = OgcRequest.Key("QUERY_LAYERS", "vil");
    private static readonly Parameter Format = OgcRequest.Key("INFO_FORMAT", "text/html");

    // WMS 1.3.0 names a pixel by I and J, and 1.1.1 by X and Y. Clients mix them up, so both versions take both.
    private static readonly Parameter I = OgcRequest.Key("I", "0"), J = OgcRequest.Key("J", "0");
    private static readonly Parameter X = OgcRequest.Key("X", "0"), Y = OgcRequest.Key("Y", "0");

    public static Parameter[] Parameters => [Layers, Format, I, J, X, Y];

    public static Task AnswerAsync(HttpContext context)
    {
        var position = ReadPosition(context);
        var asked = Format.Read(context)?.Split(';')[0].Replace(' ', '+') ?? "text/plain";
        var format = Format.RequireOneOf(asked, "InvalidFormat", Formats);
        return MapQuery.AnswerAsync(context, MapQuery.ReadLayers(Layers, context), async queries =>
        {
            var grids = context.RequestServices.GetRequiredService<GridReader>();
            var readings = new List<PointReading>();
            foreach (var query in queries)
            {
                readings.Add(await PointReading.ReadAsync(grids, query.Resolved, position, context.RequestAborted));
            }

            return Write(format, readings, position, context.GetZone() ?? Zone.Utc);
        });
    }

    private static Position ReadPosition(HttpContext context)
    {
        var view = MapQuery.ViewOf(context);
        var usesXAndY = X.IsInQuery(context) || (WmsVersion.Of(context).IsV111 && !I.IsInQuery(context));
        var (column, row) = usesXAndY ? (X, Y) : (I, J);
        return view.CentreOf(
            column.RequireInteger(context, 0, view.Width - 1, "InvalidPoint"),
            row.RequireInteger(context, 0, view.Height - 1, "InvalidPoint"));
    }

    private static IResult Write(string format, List<PointReading> readings, Position position, Zone zone)
    {
        var point = new PointGeometry([(double)position.Longitude, (double)position.Latitude]);
        return format switch
        {
            "text/html" => TypedResults.Text(Html(readings, zone), "text/html; charset=utf-8"),
            "text/plain" => TypedResults.Text(string.Join('\n', readings.Select(each => Text(each, zone))), "text/plain; charset=utf-8"),
            Gml => OgcXml.Answer(new XElement("msGMLOutput", readings.Select(each => Layer(each, zone))), Gml),
            _ => TypedResults.Json(
                new Readings(readings.ConvertAll(reading => new Feature(reading.Product, point, reading))), ApiJson.In(zone), format),
        };
    }

    private static string Text(PointReading reading, Zone zone) =>
        string.Concat(FieldsOf(reading, zone).Select(field => $"{field.Name} = {field.Value}\n"));

    private static string Html(List<PointReading> readings, Zone zone)
    {
        var tables = string.Concat(readings.Select(reading => $"<table>{string.Concat(FieldsOf(reading, zone).Select(Row))}</table>"));
        return $"""<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>JmaVil</title></head><body>{tables}</body></html>""";
    }

    private static string Row((string Name, string? Value) field) =>
        $"<tr><th align=\"left\">{field.Name}</th><td>{WebUtility.HtmlEncode(field.Value)}</td></tr>";

    /// <summary>WMS gives this format no schema, so clients go by MapServer's names.</summary>
    private static XElement Layer(PointReading reading, Zone zone) => new(
        $"{reading.Product}_layer",
        new XElement($"{reading.Product}_feature", FieldsOf(reading, zone).Select(field => new XElement(field.Name, field.Value))));

    private static IEnumerable<(string Name, string? Value)> FieldsOf(PointReading reading, Zone zone) => new (string, string? Value)[]
    {
        ("product", reading.Product), ("time", Instant.Format(reading.Time, zone)),
        ("state", JsonNamingPolicy.CamelCase.ConvertName($"{reading.State}")), ("value", $"{reading.Value}"), ("unit", reading.Unit),
        ("peakTime", reading.PeakTime is { } peak ? Instant.Format(peak, zone) : null),
        ("lat", $"{reading.Cell?.Lat}"), ("lon", $"{reading.Cell?.Lon}"), ("meshCode", reading.Cell?.MeshCode),
        ("test", reading.Test ? "true" : "false"),
        ("measure", reading.Measure), ("spanMinutes", $"{reading.SpanMinutes}"), ("observedMinutes", $"{reading.ObservedMinutes}"),
        ("estimated", reading.Estimated is true ? "true" : null), ("observedValue", $"{reading.ObservedValue}"),
    }.Where(field => !string.IsNullOrEmpty(field.Value));

    private sealed record Readings(IReadOnlyList<Feature> Features) : GeoJson("FeatureCollection");

    private sealed record Feature(string Id, PointGeometry Geometry, PointReading Properties) : GeoJson("Feature");
}
