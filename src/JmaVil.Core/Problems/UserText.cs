using System.Globalization;
using System.Text;

namespace JmaVil.Core.Problems;

/// <summary>Makes text from a client or a file fit to stand in an error or a log line.</summary>
internal static class UserText
{
    public static string Quote(string? text) => $"'{Escape(text ?? "", maxLength: 60)}'";

    /// <summary>Spells out line breaks, terminal escapes and direction overrides, and cuts what is too long to read.</summary>
    public static string Escape(string text, int maxLength = 300)
    {
        var escaped = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (escaped.Length >= maxLength)
            {
                return escaped.Append('…').ToString();
            }

            var isInvisible = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            escaped.Append(isInvisible ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return escaped.ToString();
    }
}
