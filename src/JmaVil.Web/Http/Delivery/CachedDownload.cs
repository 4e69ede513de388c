using System.IO.Hashing;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Http.Delivery;

/// <summary>A finished answer with its headers, in memory or in a temporary file, which disposing it closes.</summary>
internal sealed class CachedDownload(KeyValuePair<string, StringValues>[] headers, ReadOnlyMemory<byte> bytes, FileStream? file)
    : IDisposable
{
    public long Length { get; } = file?.Length ?? bytes.Length;

    /// <summary>Takes over an answer that is all in the body or in its temporary file. One with no ETag gets its content's hash.</summary>
    public static async Task<CachedDownload> OfAsync(HttpResponse response, BufferedResponseBody body)
    {
        var file = body.Target as FileStream;
        if (response.Headers.ETag.Count == 0)
        {
            var hash = new XxHash3();
            var content = (Stream?)file ?? body;
            content.Position = 0;
            await hash.AppendAsync(content);
            response.Headers.ETag = $"\"{hash.GetCurrentHashAsUInt64():x16}\"";
        }

        response.ContentLength = null;
        return new CachedDownload([.. response.Headers], file is null ? body.Buffered : default, file);
    }

    /// <summary>Answers with all of it or a range, as the request's conditions allow.</summary>
    public Task SendAsync(HttpContext context)
    {
        var response = context.Response;
        foreach (var (name, value) in headers)
        {
            response.Headers[name] = value;
        }

        var type = response.ContentType;
        var tag = EntityTagHeaderValue.Parse(response.Headers.ETag.ToString());
        response.ContentType = null;
        if (file?.SafeFileHandle is not { } handle)
        {
            return Results.Bytes(bytes, type, entityTag: tag, enableRangeProcessing: true).ExecuteAsync(context);
        }

        var content = new RandomAccessStream(Length, (offset, target) => RandomAccess.ReadAsync(handle, target, offset));
        return Results.Stream(content, type, entityTag: tag, enableRangeProcessing: true).ExecuteAsync(context);
    }

    public void Dispose() => file?.Dispose();
}
