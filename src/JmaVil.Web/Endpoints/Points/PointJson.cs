using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Unicode;
using JmaVil.Core.Radar.Products;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Endpoints.Points;

/// <summary>
/// Sends a point's JSON in one write. One frame's plain reading is the commonest answer of all, and the serializer would take a tenth
/// of its time, so it is filled into a template. A test holds the two equal.
/// </summary>
internal sealed class PointJson(PointReading reading) : IResult, IValueHttpResult, IEndpointMetadataProvider
{
    private const int LongestPlainBytes = 512;

    /// <summary>For <see cref="JsonAnswerFilter"/>, which attaches the warnings.</summary>
    public object Value => reading;

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(PointReading), ["application/json"]));

    /// <summary>The JSON of a cell that was seen, with its time in UTC. Null if the reading has anything more.</summary>
    public static byte[]? FillTemplate(PointReading point)
    {
        if (point is not
            {
                Measure: "value", Value: { } value, Level: { } level, Cell: { MeshCode: { } mesh, SourceMetres: null } cell,
                PeakTime: null, Estimated: null, ObservedValue: null, Radar: null, Warnings: null,
            })
        {
            return null;
        }

        var test = point.Test ? "true"u8 : "false"u8;
        var state = point.State == CellState.Echo ? "echo"u8 : "noEcho"u8;
        Span<byte> json = stackalloc byte[LongestPlainBytes];
        var length = Write(json, $"{{\"product\":\"{point.Product}\",\"time\":\"{point.Time:s}Z\",\"unit\":\"{point.Unit}\",");
        length += Write(json[length..], $"\"test\":{test},\"state\":\"{state}\",\"value\":{value},\"level\":{level},");
        if (point.Lower is { } lower)
        {
            length += Write(json[length..], $"\"lower\":{lower},");
        }

        if (point.Upper is { } upper)
        {
            length += Write(json[length..], $"\"upper\":{upper},");
        }

        length += Write(json[length..], $"\"cell\":{{\"row\":{cell.Row},\"column\":{cell.Column},");
        length += Write(json[length..], $"\"lat\":{cell.Lat},\"lon\":{cell.Lon},\"meshCode\":\"{mesh}\"}},\"measure\":\"value\",");
        length += Write(json[length..], $"\"spanMinutes\":{point.SpanMinutes},\"observedMinutes\":{point.ObservedMinutes}}}");
        return json[..length].ToArray();
    }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var zone = httpContext.GetZone();
        var json = (zone is null ? FillTemplate(reading) : null) ?? JsonSerializer.SerializeToUtf8Bytes(reading, ApiJson.In(zone));
        return new BytesResult(json, "application/json; charset=utf-8").ExecuteAsync(httpContext);
    }

    private static int Write(
        Span<byte> target, [InterpolatedStringHandlerArgument(nameof(target))] ref Utf8.TryWriteInterpolatedStringHandler text) =>
        Utf8.TryWrite(target, ref text, out var written) ? written : throw new InvalidOperationException("The point's JSON is too long.");
}
