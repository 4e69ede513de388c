using System.Text;
using System.Text.Unicode;
using JmaVil.Core.Places;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http;

/// <summary>Reads a JSON body of any content type, in UTF-8 or in the encoding that its byte-order mark names.</summary>
internal static class JsonBody
{
    public static readonly ProblemCode[] Problems = [ProblemCode.InvalidBody, ProblemCode.BodyTooLarge, ProblemCode.QueryTooLarge];

    // UTF-32's mark starts with UTF-16's.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static async Task<JsonSlice> ReadAsync(HttpContext context, int maxBytes)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        using var body = new MemoryStream(context.Request.ContentLength is { } length && length <= maxBytes ? (int)length : 0);
        await Bodies.ReceiveAsync(
            async () =>
            {
                await context.Request.Body.CopyToAsync(body, context.RequestAborted);
                return body;
            },
            () => new ProblemException(
                ProblemCode.BodyTooLarge, $"The body is past the limit of {maxBytes >> 20} MB. Send less at a time."));
        return JsonSlice.Parse(ToUtf8(body.GetBuffer().AsMemory(0, (int)body.Length)));
    }

    private static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> body)
    {
        if (Array.Find(Marked, encoding => body.Span.StartsWith(encoding.Preamble)) is { } marked)
        {
            return Encoding.UTF8.GetBytes(marked.GetString(body.Span[marked.Preamble.Length..]));
        }

        if (body.Span is [0, ..] or [_, 0, ..] || !Utf8.IsValid(body.Span))
        {
            throw ProblemException.InvalidBody("The body is not UTF-8 text. If it is in Shift_JIS or another encoding, save it as UTF-8.");
        }

        var text = body.Span.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        return text.IsEmpty ? throw ProblemException.InvalidBody("The body is empty. Send JSON, as with curl --data-binary @file.") : text;
    }
}
