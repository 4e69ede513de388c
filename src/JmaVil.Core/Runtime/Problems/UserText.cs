using System.Globalization;
using System.Text;

namespace JmaVil.Core.Runtime.Problems;

/// <summary>Makes text from a client or a file safe to put in an error message or a log line.</summary>
internal static class UserText
{
    private const int MostListed = 30;

    public static string Quote(string? text) => $"'{Escape(text ?? "", maxLength: 60)}'";

    /// <summary>Turns the full-width letters, digits, signs and spaces of Japanese keyboards into ASCII.</summary>
    public static string Narrow(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(letter => letter switch
    {
        >= '！' and <= '～' => (char)(letter - '！' + '!'),
        '\u3000' or '\u00a0' => ' ',
        '−' => '-',
        _ => letter,
    }));

    /// <summary>The first few of some names, quoted.</summary>
    public static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed + 1).Select((name, index) => index < MostListed ? Quote(name) : "…"));

    /// <summary>Escapes line breaks, terminal control codes and direction overrides, and truncates long text.</summary>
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
