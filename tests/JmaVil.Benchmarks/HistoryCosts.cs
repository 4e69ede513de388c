using System.Diagnostics;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Benchmarks;

/// <summary>Questions over a year, each asked first thing after a restart, beside a plain scan of its frames.</summary>
internal static class HistoryCosts
{
    public static async Task MeasureAsync(Work work, Report report, string? polygons, YearArchive archive)
    {
        var (year, days, scan, peaks) = (archive.Year, archive.Year.Days, archive.ScanMilliseconds, new List<double>());

        // The median of three restarts.
        async Task<double> TimeAsync(string route, int span, string? body = null)
        {
            var times = new List<double>();
            while (times.Count < 3)
            {
                using var server = await ServerProcess.StartAsync(archive.Folder, []);
                await server.GetAsync("health/ready");
                var (url, watch) = ($"{work.Route}/{route}&{year.SpanOf(span)}", Stopwatch.StartNew());
                using var answer = await (body is null ? server.Http.GetAsync(url) : server.Http.PostAsync(url, new StringContent(body)));
                times.Add(watch.Elapsed.TotalMilliseconds);
                var text = await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
                Assert.True(
                    span < 25 || !route.StartsWith('e') || text.Contains("maxTime", StringComparison.Ordinal), "No episode was found.");
                peaks.Add(Work.MemoryOf(server).Peak);
            }

            return Report.Median(times);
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
        }

        report.Add("Peak memory in any of those questions", $"{peaks.Max():N0} MB", "resident");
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
