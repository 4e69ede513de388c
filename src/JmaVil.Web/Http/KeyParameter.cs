using JmaVil.Web.Configuration;

namespace JmaVil.Web.Http;

/// <summary>Finds <c>key</c> in a query. It works on the text, since parsing the whole query twice would slow every tile.</summary>
internal static class KeyParameter
{
    public const string Name = "key";
    private const string Prefix = $"{Name}=";

    /// <param name="query">With its leading question mark, or empty.</param>
    /// <param name="readKey">What to compare with.</param>
    /// <returns>The query without any <c>key</c>, and whether one was the read key.</returns>
    public static (string Query, bool IsRight) Remove(string query, Secret readKey)
    {
        var isRight = false;
        var start = 1;
        while (start < query.Length)
        {
            var next = query.IndexOf('&', start);
            var end = next < 0 ? query.Length : next;
            if (!query.AsSpan(start).StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            {
                start = end + 1;
                continue;
            }

            isRight |= Matches(query.AsSpan((start + Prefix.Length)..end), readKey);
            query = next < 0 ? query[..(start - 1)] : query.Remove(start, end + 1 - start);
        }

        return (query, isRight);
    }

    private static bool Matches(ReadOnlySpan<char> value, Secret readKey)
    {
        if (!value.ContainsAny('%', '+'))
        {
            return readKey.Matches(value);
        }

        // In a query a + stands for a space, but a key in base64 is often pasted with its + unescaped.
        var text = value.ToString();
        return readKey.Matches(Uri.UnescapeDataString(text)) || readKey.Matches(Uri.UnescapeDataString(text.Replace('+', ' ')));
    }
}
