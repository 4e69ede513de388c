using System.Text.RegularExpressions;

namespace JmaVil.Core.Times;

/// <summary>What a <c>time</c> parameter asks for: the latest frame, the frame at an instant, or the swath that ends at it.</summary>
internal readonly partial record struct TimeChoice(DateTime? At, DateTime? SwathFrom = null)
{
    public static TimeChoice Latest => default;

    /// <summary>The swath of a span, either of whose ends may be open.</summary>
    public static TimeChoice Between(DateTime? from, DateTime? to) => new(to ?? DateTime.MaxValue, from ?? DateTime.MinValue);

    /// <summary>Reads <c>latest</c>, an instant, a date, <c>FROM--TO</c> or <c>FROM/TO</c>. An open end is <c>..</c>.</summary>
    public static TimeChoice Parse(string name, string? text, Zone? zone)
    {
        if (text is null or "latest")
        {
            return Latest;
        }

        if (Split(UserText.Narrow(text)) is not var (start, end))
        {
            var (first, last) = Instant.Parse(name, text, zone);
            return new TimeChoice(last, first == last ? null : first);
        }

        if (end == "latest")
        {
            throw ProblemException.InvalidParameter("A span cannot end with 'latest'. To take in the newest frame, end it with '..'.");
        }

        var span = Between(
            start == ".." ? null : Instant.Parse(name, start, zone).First, end == ".." ? null : Instant.Parse(name, end, zone).Last);
        return span.SwathFrom <= span.At ? span : throw ProblemException.InvalidParameter(
            $"{name} {UserText.Quote(text)} ends before it starts. Write FROM--TO or FROM/TO.");
    }

    private static (string Start, string End)? Split(string text)
    {
        if (text.IndexOf("--", StringComparison.Ordinal) is var dashes and >= 0)
        {
            return (text[..dashes], text[(dashes + 2)..]);
        }

        // OGC also writes an open end as nothing.
        static string End(Group end) => end.Length == 0 ? ".." : end.Value;
        return text.Contains('/') && Slashed().Match(text) is { Success: true, Groups: var ends } ? (End(ends[1]), End(ends[2])) : null;
    }

    // The slashes within a date, as in 2024/8/1, are never followed by a year.
    [GeneratedRegex(@"^(|\.\.|latest|[0-9]{4}.*?)/(|\.\.|latest| ?[0-9]{4}.*)\z")]
    private static partial Regex Slashed();
}
