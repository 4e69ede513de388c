using System.IO.Compression;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Http.Delivery;

/// <summary>
/// Compresses a text answer for a client that accepts it. ASP.NET's middleware would run for every request, compress the
/// tiniest answers, and leave two encodings with one strong ETag.
/// </summary>
internal static class Compression
{
    /// <summary>An answer up to this size fits in one packet, so it is sent as it is.</summary>
    private const int TinyBytes = 1024;

    private static readonly string[] Codings = ["br", "gzip"];

    public static bool IsText(string? contentType) => contentType?.Split(';')[0] is { } type and not "text/event-stream"
        && (type.StartsWith("text/", StringComparison.Ordinal) || type.EndsWith("json", StringComparison.Ordinal)
            || type.EndsWith("xml", StringComparison.Ordinal));

    public static RequestDelegate Around(RequestDelegate answer) => context =>
    {
        context.Response.Headers.Vary = HeaderNames.AcceptEncoding;
        return CodingFor(context.Request) is { } coding ? CompressAsync(context, answer, coding) : answer(context);
    };

    /// <summary>A range counts bytes of the plain answer, and HEAD is how clients learn how many there are.</summary>
    private static string? CodingFor(HttpRequest request)
    {
        if (request.Headers.Range.Count > 0 || HttpMethods.IsHead(request.Method)
            || !StringWithQualityHeaderValue.TryParseList(request.Headers.AcceptEncoding, out var accepted))
        {
            return null;
        }

        double? Stated(string name)
        {
            var coding = accepted.FirstOrDefault(each => each.Value.Equals(name, StringComparison.OrdinalIgnoreCase));
            return coding is null ? null : coding.Quality ?? 1;
        }

        // A client that accepts anything gets gzip, which all can read.
        double Quality(string coding) => Stated(coding) ?? (coding == "gzip" ? Stated("*") : null) ?? 0;
        return Codings.Where(coding => Quality(coding) > 0 && !(Stated("identity") > Quality(coding))).MaxBy(Quality);
    }

    private static async Task CompressAsync(HttpContext context, RequestDelegate answer, string coding)
    {
        var (response, plain) = (context.Response, context.Response.Body);
        using var body = new BufferedResponseBody(TinyBytes, () => IsText(response.ContentType) ? Encode(response, plain, coding) : plain);
        await body.CaptureAsync(context, answer);
        await body.ReleaseAsync(context);

        // The encoder is not disposed after an exception: its end marker would make an answer that was cut short look whole.
        if (body.Target is { } encoder && encoder != plain)
        {
            await encoder.DisposeAsync();
        }

        if (response.StatusCode == StatusCodes.Status304NotModified
            && context.Request.Headers.IfNoneMatch.ToString().Contains($"W/{response.Headers.ETag}", StringComparison.Ordinal))
        {
            Weaken(response.Headers);
        }
    }

    private static Stream Encode(HttpResponse response, Stream plain, string coding)
    {
        response.ContentLength = null;
        response.Headers.ContentEncoding = coding;
        response.Headers.Remove(HeaderNames.AcceptRanges);
        Weaken(response.Headers);
        return coding == "br"
            ? new BrotliStream(plain, new BrotliCompressionOptions { Quality = 2 }, leaveOpen: true)
            : new GZipStream(plain, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);
    }

    /// <summary>A weak tag still earns a 304, and never satisfies If-Range.</summary>
    private static void Weaken(IHeaderDictionary headers) => headers.ETag = headers.ETag is [{ } tag] ? $"W/{tag}" : null;
}
