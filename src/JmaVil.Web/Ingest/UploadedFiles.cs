using JmaVil.Core.Ingest;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Ingest;

/// <summary>The files in a request: its body, or each part of a multipart one. Each is spooled whole before it is handed on.</summary>
internal static class UploadedFiles
{
    public const string BodyName = "upload";

    public static async IAsyncEnumerable<(string Name, Stream Content)> ReadAsync(HttpContext context)
    {
        var (request, cancel) = (context.Request, context.RequestAborted);
        if (BoundaryOf(request) is not { } boundary)
        {
            await using var body = await ReceiveAsync(() => Spool.CopyAsync(request.Body, cancel));
            yield return (NameIn(request.Headers.ContentDisposition) ?? BodyName, body);
            yield break;
        }

        var parts = new MultipartReader(boundary, request.Body, bufferSize: 64 * 1024);
        while (await ReceiveAsync(() => parts.ReadNextSectionAsync(cancel)) is { } part)
        {
            await using var content = await ReceiveAsync(() => Spool.CopyAsync(part.Body, cancel));
            yield return (NameIn(part.ContentDisposition) ?? "part", content);
        }
    }

    private static string? BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 } boundary
            ? boundary.Value
            : null;

    private static string? NameIn(string? disposition) => ContentDispositionHeaderValue.TryParse(disposition, out var header)
        ? HeaderUtilities.RemoveQuotes(header.FileNameStar.Value ?? header.FileName.Value ?? header.Name.Value).Value
        : null;

    private static Task<T> ReceiveAsync<T>(Func<Task<T>> read) => Bodies.ReceiveAsync(read, () => IngestLimits.Past("256 MB a body"));
}
