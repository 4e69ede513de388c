using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http.Admission;

/// <summary>Receives the body of a heavy query. While it arrives, the query holds no permit and none of the queries' memory.</summary>
internal static class HeavyRequestBody
{
    private const int ChunkBytes = 64 * 1024;

    /// <summary>The whole body, once the query has a permit again, and the memory to work on it.</summary>
    /// <param name="context">A request to a heavy route.</param>
    /// <param name="limit">The longest body.</param>
    /// <param name="memoryFor">What the query will need, from the body's first bytes and its length.</param>
    public static async Task<ReadOnlyMemory<byte>> ReceiveBodyAsync(this HttpContext context, int limit, Func<byte[], long, long> memoryFor)
    {
        var query = context.Features.GetRequiredFeature<HeavyQuery>();
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        query.ReleasePermit();

        var length = context.Request.ContentLength;
        using var memory = query.Queries.Memory.Transfers.Open();
        if (length <= ChunkBytes || (length <= limit && memory.TryResize(length.Value)))
        {
            var whole = GC.AllocateUninitializedArray<byte>((int)length.Value);
            await ReadAsync(context, whole, limit);
            await query.ResizeAsync(query.Bytes + memoryFor(whole, whole.Length));
            return whole;
        }

        var first = new byte[ChunkBytes];
        var count = await ReadAsync(context, first, limit);
        if (count < first.Length)
        {
            await query.ResizeAsync(query.Bytes + memoryFor(first[..count], count));
            return first.AsMemory(0, count);
        }

        using var file = new SpoolFile(query.Queries.TemporarySpace);
        file.Append(first);
        var chunk = new byte[ChunkBytes];
        while ((count = await ReadAsync(context, chunk, limit)) > 0)
        {
            file.Append(chunk.AsSpan(0, count));
        }

        await query.ResizeAsync(query.Bytes + memoryFor(first, file.Length));
        var spooled = GC.AllocateUninitializedArray<byte>((int)file.Length);
        file.Rewind().ReadExactly(spooled);
        return spooled;
    }

    /// <summary>Fills the buffer, unless the body ends first. Kestrel throws if a body ends before its stated length.</summary>
    private static Task<int> ReadAsync(HttpContext context, byte[] buffer, int limit) => Bodies.ReceiveAsync(
        () => context.Request.Body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, context.RequestAborted).AsTask(),
        () => new ProblemException(ProblemCode.BodyTooLarge, $"The body is past the limit of {limit >> 20} MB. Send less at a time."));
}
