using System.Globalization;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Reads the Retry-After header of a receiver's refusal.</summary>
internal static partial class RetryAfter
{
    /// <summary>The time that the header names, up to a day ahead. It is rounded up, since the archive keeps whole seconds.</summary>
    public static DateTime? TimeOf(RetryConditionHeaderValue? header, Uri url, NoticeFormat format, DateTimeOffset now)
    {
        var wait = header?.Date - now;
        if (header?.Delta is { } delta)
        {
            wait = IsInMilliseconds(url, format) ? delta / 1000 : delta;
        }

        if (wait is not { Ticks: > 0 })
        {
            return null;
        }

        var seconds = (now.ToUnixTimeMilliseconds() / 1000.0) + Math.Min(wait.Value.TotalSeconds, TimeSpan.SecondsPerDay);
        return DateTime.UnixEpoch.AddSeconds(Math.Ceiling(seconds));
    }

    /// <summary>
    /// Discord's API counts in milliseconds before version 8 (its change log, "API and Gateway V8"). The webhook URLs that Discord hands
    /// out name no version, and get version 6 (its reference, "API Versioning"). The host counts too, as Discord also takes Slack's body.
    /// </summary>
    private static bool IsInMilliseconds(Uri url, NoticeFormat format)
    {
        if (format != NoticeFormat.Discord && !DiscordHost().IsMatch(url.IdnHost))
        {
            return false;
        }

        var version = ApiVersion().Match(url.AbsolutePath);
        return !version.Success || int.Parse(version.Groups[1].ValueSpan, CultureInfo.InvariantCulture) < 8;
    }

    [GeneratedRegex(@"(^|\.)discord(app)?\.com\.?\z")]
    private static partial Regex DiscordHost();

    [GeneratedRegex("/api/v([0-9]{1,4})/")]
    private static partial Regex ApiVersion();
}
