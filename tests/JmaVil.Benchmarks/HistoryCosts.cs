using System.Diagnostics;
using System.Text.Json.Nodes;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Benchmarks;

/// <summary>Questions over a year, each asked first thing after a restart, beside a plain scan of its frames.</summary>
internal static class HistoryCosts
{
    public static async Task MeasureAsync(Work work, Report report, string? polygons, YearArchive archive, string? against)
    {
        var (year, days, scan, peaks) = (archive.Year, archive.Year.Days, archive.ScanMilliseconds, new List<double>());

        var other = against is null ? null : await archive.ForBuildAsync(against);
        async Task<double> TimeAsync(string route, int span, string? body = null)
        {
            var (milliseconds, megabytes, answer) = await archive.TimeAsync($"{work.Route}/{route}&{year.SpanOf(span)}", body);
            Assert.True(
                span < 25 || !route.StartsWith('e') || answer.Contains("maxTime", StringComparison.Ordinal), "No episode was found.");
            peaks.Add(megabytes);
            return milliseconds;
        }

        report.AddRatio(
            "One site's episodes ÷ its full series", await TimeAsync($"episodes?{Made.Tokyo}", days),
            await TimeAsync($"series?{Made.Tokyo}", days), "ms");
        var totals = new List<(string, string, string?)>();
        if (work.Frame.Product.IsRain)
        {
            totals.Add(("A national total", $"{Work.WholeMap}?measure=total", null));
        }

        (string Name, string Route, string? Body)[] questions =
        [
            ("Episodes of 10,000 sites", "episodes?", Year.Sites(10_000)),
            .. polygons is null ? [] : new[] { ("Episodes of the polygons", "episodes?", File.ReadAllText(polygons)) },
            ("A national swath", $"{Work.WholeMap}?", null),
            ("daysAbove", $"{Work.WholeMap}?daysAbove=30", null),
            .. totals,
        ];
        foreach (var (name, route, body) in questions)
        {
            var whole = await TimeAsync(route, days, body);
            report.AddRatio($"{name} ÷ a scan", whole, scan, "ms");
            report.AddRatio($"{name}, over {days} days ÷ over {days / 10}", whole, await TimeAsync(route, days / 10, body), "ms");
            if (other is not null)
            {
                var theirs = await other.TimeAsync($"{work.Route}/{route}&{year.SpanOf(days)}", body);
                report.AddRatio($"{name} ÷ the other build", whole, theirs.Milliseconds, "ms");
            }
        }

        await MeasureQuestionsAsync(work, report, archive);
        report.Add("Peak memory in any of those questions", $"{peaks.Max():N0} MB", "resident");
    }

    /// <summary>Other questions about the same sites, beside their plain episodes.</summary>
    private static async Task MeasureQuestionsAsync(Work work, Report report, YearArchive archive)
    {
        var (year, sites) = (archive.Year, Year.Sites(10_000));
        var span = year.SpanOf(year.Days);
        async Task<double> TimeAsync(string route, string body) => (await archive.TimeAsync($"{work.Route}/{route}", body)).Milliseconds;

        var claims = JsonNode.Parse(sites).AsArray();
        foreach (var (index, claim) in claims.Index())
        {
            claim["day"] = $"{year.End.AddDays(-(index % year.Days)):yyyy-MM-dd}";
        }

        var threshold = work.Frame.Product.StormThreshold;
        var episodes = await TimeAsync($"episodes?threshold={threshold}&{span}", sites);
        var ofRule = await TimeAsync($"episodes?rule=value>={threshold}&{span}", sites);
        var ofClaims = await TimeAsync("points?timeProperty=day&tz=JST", claims.ToJsonString());
        report.AddRatio("10,000 sites' episodes of a rule on the value ÷ of its threshold", ofRule, episodes, "ms");
        report.AddRatio("Their days ÷ their episodes", await TimeAsync($"days?{span}", sites), episodes, "ms");
        report.AddRatio("Each on a day of its own ÷ their episodes", ofClaims, episodes, "ms");
        if (work.Frame.Product.IsRain)
        {
            var peaks = await TimeAsync($"series?measure=peak:total:24h&every=year&{span}", Year.Sites(1000));
            report.AddRatio("Each year's peak of total:24h at 1,000 sites ÷ a scan", peaks, archive.ScanMilliseconds, "ms");
        }
    }

    /// <summary>The frames' rows are written by SQL, with no messages, since a start reads none.</summary>
    public static async Task MeasureStartAsync(Report report)
    {
        using Scratch empty = new(), full = new();
        (await ServerProcess.StartAsync(full.Path, [])).Dispose();
        using (var archive = await YearArchive.OpenAsync(full.Path))
        {
            await archive.WriteAsync(connection => connection.ExecuteAsync("""
                WITH RECURSIVE steps (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM steps WHERE n < 1000000)
                INSERT INTO frames (product, time, period_start, revision, max_value, is_test)
                SELECT 'vil', 1100000400 + 600 * n, 1099999800 + 600 * n, lower(hex(randomblob(8))), n % 100, 0 FROM steps
                """), default);
        }

        var times = (Empty: new List<double>(), Full: new List<double>());
        while (times.Full.Count < 5)
        {
            foreach (var (folder, list, frames) in new[] { (empty, times.Empty, 0), (full, times.Full, 1_000_000) })
            {
                var watch = Stopwatch.StartNew();
                using var server = await ServerProcess.StartAsync(folder.Path, []);
                list.Add(watch.Elapsed.TotalMilliseconds);
                Assert.Equal(frames, (await server.GetAsync("v1/products"))["products"].Each<int>("frameCount").Sum());
            }
        }

        report.AddRatio("Start-up with a million frames ÷ with none", Report.Median(times.Full), Report.Median(times.Empty), "ms");
    }
}
