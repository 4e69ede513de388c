using System.IO.Compression;
using System.IO.Hashing;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Viewer;

/// <summary>An embedded file of the viewer. It is read, and compressed, when it is first asked for.</summary>
internal sealed class ViewerFile(string name)
{
    private const string GsiTiles = "https://cyberjapandata.gsi.go.jp";

    // MapLibre's style sheet has its icons as data URLs, and some browsers decode tiles through blob URLs.
    private const string Policy = "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; " +
        $"img-src 'self' data: blob: {GsiTiles}; connect-src 'self' {GsiTiles}; base-uri 'none'; form-action 'none'";

    private readonly Lazy<Body> plain = new(() => Read(name, output => output));
    private readonly Lazy<Body> gzipped = new(() => Read(name, output => new GZipStream(output, CompressionLevel.Optimal)));

    private readonly string contentType = Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" or ".mjs" => "text/javascript; charset=utf-8",
        ".json" => "application/json",
        ".svg" => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };

    public Task SendAsync(HttpContext context)
    {
        var takesGzip = context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        var headers = context.Response.Headers;
        headers.CacheControl = "no-cache";
        headers.Vary = HeaderNames.AcceptEncoding;
        headers.ContentSecurityPolicy = Policy;
        if (takesGzip)
        {
            headers.ContentEncoding = "gzip";
        }

        var body = (takesGzip ? gzipped : plain).Value;
        return TypedResults.Bytes(body.Bytes, contentType, entityTag: body.Tag).ExecuteAsync(context);
    }

    private static Body Read(string name, Func<Stream, Stream> encode)
    {
        using var output = new MemoryStream();
        using (var resource = typeof(ViewerFile).Assembly.GetManifestResourceStream(name)!)
        using (var encoder = encode(output))
        {
            resource.CopyTo(encoder);
        }

        var bytes = output.ToArray();
        return new Body(bytes, new EntityTagHeaderValue($"\"{XxHash3.HashToUInt64(bytes):x16}\""));
    }

    private sealed record Body(byte[] Bytes, EntityTagHeaderValue Tag);
}
