using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Times;

/// <summary>Reads the times that a user gives in parameters: instants, dates, <c>today</c>, <c>yesterday</c> and spans of those.</summary>
/// <param name="Zone">The zone of a text that has no offset of its own. With none, such a text is refused.</param>
/// <param name="Now">Gives the present time.</param>
internal readonly partial record struct TimeReader(Zone? Zone, Func<DateTime> Now)
{
    /// <summary>The first and last instants that a text names. See <see cref="Instant.Parse"/>.</summary>
    public (DateTime First, DateTime Last) ReadInstants(string name, string text)
    {
        int? daysAgo = UserText.Narrow(text).Trim(' ').ToLowerInvariant() switch { "today" => 0, "yesterday" => 1, _ => null };
        if (daysAgo is null)
        {
            return Instant.Parse(name, text, Zone);
        }

        var zone = Zone ?? Times.Zone.Jst;
        return Instant.Parse(name, $"{zone.Show(Now()).AddDays(-daysAgo.Value):yyyy-MM-dd}", zone);
    }

    /// <summary>Reads <c>from</c> or <c>to</c>, which also take what dashboards send: Unix times, <c>now</c> and <c>now-3h</c>.</summary>
    public (DateTime First, DateTime Last) ReadSpanEnd(string name, string text)
    {
        var plain = UserText.Narrow(text).Trim(' ');
        if (plain.StartsWith("now", StringComparison.OrdinalIgnoreCase))
        {
            var time = ReadRelative(name, plain);
            return (time, time);
        }

        if (plain.Length is 10 or 13 && plain.All(char.IsAsciiDigit))
        {
            var time = ReadUnix(name, plain);
            return (time, time);
        }

        return ReadInstants(name, text);
    }

    /// <summary>Reads <c>latest</c>, an instant, a date, <c>FROM--TO</c> or <c>FROM/TO</c>. An open end is <c>..</c>.</summary>
    public TimeRange ReadRange(string name, string? text)
    {
        if (text is null or "latest")
        {
            return TimeRange.Latest;
        }

        if (Split(UserText.Narrow(text)) is not var (start, end))
        {
            var (first, last) = ReadInstants(name, text);
            return new TimeRange(last, first == last ? null : first);
        }

        if (end == "latest")
        {
            throw ProblemException.InvalidParameter("A span cannot end with 'latest'. To take in the newest frame, end it with '..'.");
        }

        var span = TimeRange.Between(
            start == ".." ? null : ReadInstants(name, start).First, end == ".." ? null : ReadInstants(name, end).Last);
        if (span.SwathFrom > span.At)
        {
            throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} ends before it starts. Write FROM--TO or FROM/TO.")
                .WithReason(Instant.Mistyped);
        }

        return span;
    }

    private DateTime ReadRelative(string name, string text)
    {
        var ago = text["now".Length..] switch
        {
            "" => TimeSpan.Zero,
            ['-', .. var duration] => Durations.Parse(duration),
            _ => null,
        };
        if (ago is null)
        {
            throw ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} is not a time. Write now, or now- and a number with m, h or d, such as now-3h.")
                .WithReason(Instant.Mistyped);
        }

        return new DateTime(Math.Max(Instant.WholeSeconds(Now()).Ticks - ago.Value.Ticks, 0), DateTimeKind.Utc);
    }

    /// <summary>A date and hour such as 2024080115 has ten digits too, and as a Unix time it is years ahead.</summary>
    private DateTime ReadUnix(string name, string digits)
    {
        var number = long.Parse(digits, provider: null);
        var time = DateTimeOffset.FromUnixTimeMilliseconds(digits.Length == 10 ? number * 1000 : number).UtcDateTime;
        if (time > Now().AddDays(1))
        {
            throw ProblemException.InvalidParameter(
                $"{name} '{digits}' as a Unix time is {Instant.Format(time)}, which is over a day ahead. " +
                "Write ISO 8601 with an offset, such as 2024-08-01T15:10+09:00, or now.").WithReason(Instant.Mistyped);
        }

        return time;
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
    [GeneratedRegex(@"^(|\.\.|latest|today|yesterday|[0-9]{4}.*?)/(|\.\.|latest|today|yesterday| ?[0-9]{4}.*)\z")]
    private static partial Regex Slashed();
}
