using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Times;

/// <summary>What <c>tz</c> names: a fixed offset from UTC. Japan has no summer time.</summary>
internal readonly partial record struct Zone(TimeSpan Offset)
{
    public static readonly Zone Jst = new(TimeSpan.FromHours(9));

    public static Zone Utc => default;

    /// <summary>Such as <c>UTC</c>, <c>JST (UTC+09:00)</c> or <c>UTC-03:30</c>.</summary>
    public string Name => this switch
    {
        _ when this == Utc => "UTC",
        _ when this == Jst => "JST (UTC+09:00)",
        _ => $"UTC{Show(DateTime.UnixEpoch):zzz}",
    };

    public static Zone Parse(string name, string text) => Find(text) ?? throw ProblemException.InvalidParameter(
        $"{name} {UserText.Quote(text)} is not known. Use UTC, JST, Asia/Tokyo or an offset such as +09:00.");

    public static Zone? Find(string text) => UserText.Narrow(text).Trim(' ').ToUpperInvariant() switch
    {
        "UTC" or "Z" or "GMT" or "ETC/UTC" => Utc,
        "JST" or "ASIA/TOKYO" => Jst,
        var offset => FromOffset(OffsetText().Match(offset).Groups),
    };

    /// <summary>The same instant on this zone's clocks. At the calendar's two ends, where they cannot show it, it stays in UTC.</summary>
    public DateTimeOffset Show(DateTime time) =>
        time.Year is 1 or 9999 ? new(time.Ticks, TimeSpan.Zero) : new(time.Ticks + Offset.Ticks, Offset);

    private static Zone? FromOffset(GroupCollection parts)
    {
        int Part(string group) => parts[group].Success ? int.Parse(parts[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var offset = new TimeSpan(Part("hour"), Part("minute"), 0);
        return parts[0].Success && offset.TotalHours <= 14 ? new Zone(parts["sign"].Value == "-" ? -offset : offset) : null;
    }

    // A + that was not escaped in a query string arrives as a space.
    [GeneratedRegex(@"^(UTC|GMT)?(?<sign>[-+ ])?(?<hour>[0-9]{1,2})(:?(?<minute>[0-5][0-9]))?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex OffsetText();
}
