using System.Text;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Http;

/// <summary>
/// Collects what an answer must say that it left out, ignored or assumed. JSON has it in <c>warnings</c>, and most tables in a column
/// of that name. Any answer but such JSON also has it in the <c>Warning</c> header.
/// </summary>
internal static class RequestWarnings
{
    /// <summary>Proxies refuse an answer whose headers outgrow a buffer of 4 KB.</summary>
    private const int LongestHeader = 1000;

    /// <summary>Adds a warning, once however often the request is read.</summary>
    public static void Warn(this HttpContext context, string warning)
    {
        var earlier = context.Warnings() ?? [];
        if (earlier.Contains(warning))
        {
            return;
        }

        context.Features.Set(new WarningsFeature([.. earlier, warning]));
        if (!context.HasJsonWarnings())
        {
            AddHeader(context.Response.Headers, warning);
        }
    }

    /// <summary>The warnings of the request so far. Null if there are none.</summary>
    public static IReadOnlyList<string>? Warnings(this HttpContext context) => context.Features.Get<WarningsFeature>()?.Warnings;

    /// <summary>Whether the request's route answers with JSON that has <c>warnings</c>.</summary>
    public static bool HasJsonWarnings(this HttpContext context) => context.GetEndpoint()!.Metadata
        .GetOrderedMetadata<IProducesResponseTypeMetadata>().Any(response => typeof(Answer).IsAssignableFrom(response.Type));

    /// <summary>199 is the code of a miscellaneous warning. The text is quoted, so all but plain ASCII is percent-encoded.</summary>
    private static void AddHeader(IHeaderDictionary headers, string warning)
    {
        var text = new StringBuilder();
        foreach (var rune in warning.EnumerateRunes())
        {
            var isPlain = rune.Value is >= ' ' and <= '~' and not ('"' or '\\' or '%');
            text.Append(isPlain ? rune.ToString() : Uri.EscapeDataString(rune.ToString()));
        }

        if (headers.Warning.ToString().Length + text.Length <= LongestHeader)
        {
            headers.Append(HeaderNames.Warning, $"199 - \"{text}\"");
        }
    }

    private sealed record WarningsFeature(IReadOnlyList<string> Warnings);
}
