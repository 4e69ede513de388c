using System.Text.Json.Nodes;

namespace JmaVil.Benchmarks;

/// <summary>Replays of rules over a year, each asked first thing after a restart, beside a plain scan of its frames.</summary>
internal static class ReplayCosts
{
    /// <summary>
    /// The summaries rule out the first on all but the stormy days. The year's storms pass too quickly to meet it, so the second is
    /// low enough to be met, and to leave some sites in doubt every day. The third needs the daily totals to rule out a day.
    /// </summary>
    private static readonly string[] Rules = ["total:1h>=60 or total:1h>=40 and total:24h>=150", "total:1h>=20", "continuous:3h:2mm>=50"];

    public static async Task MeasureAsync(Work work, Report report, YearArchive archive)
    {
        var (year, scan, sites) = (archive.Year, archive.ScanMilliseconds, Year.Sites(1000));

        async Task<(double Milliseconds, double Megabytes, int Episodes)> TimeAsync(string rule, int days)
        {
            var (milliseconds, megabytes, answer) =
                await archive.TimeAsync($"{work.Route}/episodes?rule={rule}&{year.SpanOf(days)}", sites);
            return (milliseconds, megabytes, JsonNode.Parse(answer)["places"].AsArray().Sum(place => place["episodes"].AsArray().Count));
        }

        foreach (var rule in Rules)
        {
            var (whole, tenth) = (await TimeAsync(rule, year.Days), await TimeAsync(rule, year.Days / 10));
            report.AddRatio($"Replaying `{rule}` at 1,000 sites ({whole.Episodes:N0} episodes) ÷ a scan", whole.Milliseconds, scan, "ms");
            report.AddRatio($"Its peak memory over {year.Days} days ÷ over {year.Days / 10}", whole.Megabytes, tenth.Megabytes, "MB");
        }
    }
}
