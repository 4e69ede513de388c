using System.Text;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using Microsoft.Playwright;
using static JmaVil.Tests.Browser.Scene;
using static Microsoft.Playwright.Assertions;

namespace JmaVil.Tests.Browser;

[Collection(Stage.FirstQueue)]
public sealed class ReportTests(Chromium chromium) : BrowserTest(chromium)
{
    /// <summary>The site is 2.7 km east of the patch. It had its own echo on seven earlier days, and a weak one on the day.</summary>
    private static readonly byte[][] Season =
    [
        .. Enumerable.Range(1, 7).Select(day => Frame($"2024-07-0{day}T03:00Z", null, OnSite(Moderate))),
        Frame("2024-08-01T03:00Z", Moderate), Frame("2024-08-01T03:10Z", Strong, OnSite(Faint)), Frame("2024-08-01T03:20Z", null),
    ];

    [Fact]
    public async Task The_report_of_a_date_has_its_finding_and_evidence_on_one_page_and_a_link_that_gives_it_again()
    {
        await ServeAsync(Season);
        await OpenViewerAsync($"point={Lat},141.175");

        await this["#point-report"].ClickAsync();
        await this["#report-name"].FillAsync("<b>Depot</b> #2 & co");

        await Expect(this["#paper dd"].First).ToContainTextAsync("<b>Depot</b> #2 & co");
        await Expect(this["#finding"]).ToHaveTextAsync(
            "During 1 Aug 2024 00:00–24:00 JST, vertically integrated liquid at the site stayed below the threshold of 10 kg/m² " +
            "(at most 0.25 kg/m²), but within 3 km it reached that on 1 Aug 2024 12:00 and peaked at 89.5 kg/m² on 1 Aug 2024 12:10, " +
            "though the site was not observed for 23 hours 30 minutes of that time.");
        await Expect(this["#peaks tbody tr"]).ToHaveTextAsync(
        [
            "At the site – 0.25 kg/m² 1 Aug 12:10 2 %", "Within 1 km – 0.25 kg/m² 1 Aug 12:10 2 %",
            "Within 3 km 1 Aug 12:00 89.5 kg/m² 1 Aug 12:10 2 %", "Within 10 km 1 Aug 12:00 89.5 kg/m² 1 Aug 12:10 2 %",
        ]);
        await Expect(this["#earlier-hits p"]).ToContainTextAsync("7 episodes on 7 days");
        await Expect(this["#earlier-hits li"].First).ToHaveTextAsync($"7 Jul 2024 12:00 {Moderate.Text}");
        await Expect(this[".test-mark"]).ToBeVisibleAsync();
        var map = await this[".sketch"].BoundingBoxAsync();
        await Page.HasColorAsync(((int)(map.X + (map.Width * 0.405)), (int)(map.Y + (map.Height / 2))), Strong.Color);
        await PrintsOnOnePageAsync();

        var link = await this["#report-link"].GetAttributeAsync("href");
        await this["#close-report"].ClickAsync();
        await Page.GotoAsync(link.Replace("lang=en", "lang=ja", StringComparison.Ordinal));
        await Expect(this["#finding"]).ToContainTextAsync(
            "半径 3 km 以内では 2024年8月1日 12:00 にしきい値 10 kg/m² に達し、2024年8月1日 12:10 に最大 89.5 kg/m² となりました");
        await Expect(this["#paper dd"].First).ToContainTextAsync("<b>Depot</b> #2 & co");
        await PrintsOnOnePageAsync();
    }

    [Fact]
    public async Task The_report_of_an_episode_of_rain_has_the_total_and_waits_for_its_whole_map()
    {
        await ServeAsync(RainTests.ThreeHours);
        await OpenViewerAsync($"product=intensity&point={Lat},141.12&history=point");
        await CutAsync("@2x\\.png");

        await this["#episodes .report"].ClickAsync();
        await Expect(this["#paper"]).ToContainTextAsync("The picture did not load");
        await Expect(this["#print"]).ToBeDisabledAsync();
        await BackOnlineAsync();

        await Expect(this["#finding"]).ToHaveTextAsync(
            "During 1 Aug 2024 14:00–15:00 JST, 89.5 mm of rain fell at the site, and precipitation intensity at the site reached " +
            "the threshold of 30 mm/h on 1 Aug 2024 14:10 and peaked at 89.5 mm/h on 1 Aug 2024 14:10.");
        await Expect(this["#not-seen"]).ToContainTextAsync("observed throughout");
        await Expect(this["#paper .key b"]).ToHaveTextAsync("Totalmm");

        // Most of the day has no frames. Its 104.75 mm still show, in the class from 100 mm and under the shade.
        await this["#report-date"].FillAsync("2024-08-01");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this["#finding"]).ToContainTextAsync("104.75 mm of rain fell");
        var map = await this[".sketch"].BoundingBoxAsync();
        await Page.HasColorAsync(((int)(map.X + (map.Width * 0.4)), (int)(map.Y + (map.Height / 2))), 0x2b55ccff);
    }

    [Fact]
    public async Task The_report_of_a_measures_episode_is_about_that_measure_and_its_link_keeps_it()
    {
        await ServeAsync(RainTests.ThreeHours);
        await OpenViewerAsync($"product=intensity&point={Lat},141.12&history=point&measure=continuous:3h:2mm&mm=80");

        await this["#episodes .report"].ClickAsync();

        // An hour at 15.25 mm/h, an hour that was not seen, and an hour at 89.5 mm/h.
        await Expect(this["#finding"]).ToContainTextAsync(
            "continuous rain at the site reached the threshold of 80 mm on 1 Aug 2024 14:50 and peaked at 104.75 mm on 1 Aug 2024 15:00");
        await Expect(this["#paper dd"].Last).ToHaveTextAsync("Continuous rain, reset by 3 h of at most 2 mm/h");

        // The spell begins with the hour that ends at the first frame, 12:10, and 120 of its 230 minutes were seen.
        await Expect(this["#not-seen"]).ToContainTextAsync("The measure's span at its peak — Not seen: 110 minutes");
        await PrintsOnOnePageAsync();

        var link = await this["#report-link"].GetAttributeAsync("href");
        await this["#report-measure"].SelectOptionAsync("");
        await Expect(this["#finding"]).ToContainTextAsync("peaked at 89.5 mm/h");
        await Page.GotoAsync(link.Replace("lang=en", "lang=ja", StringComparison.Ordinal));
        await Expect(this["#finding"]).ToContainTextAsync("連続雨量は 2024年8月1日 14:50 にしきい値 80 mm に達し、2024年8月1日 15:00 に最大 104.75 mm");
        await PrintsOnOnePageAsync();
    }

    [Fact]
    public async Task The_report_of_a_swath_has_the_frames_of_that_swath_and_the_first_time_of_each_peak()
    {
        // The strongest frame is stamped 12:00, and so is not of the hour up to 13:00. Then the patch has its peak after the site has.
        await ServeAsync(
            Frame("2024-08-01T03:00Z", null, OnSite(Strong)), Frame("2024-08-01T03:10Z", null, OnSite(Moderate)),
            Frame("2024-08-01T04:00Z", Moderate));
        await OpenViewerAsync($"point={Lat},141.175&swath=1");

        await this["#point-report"].ClickAsync();

        await Expect(this["#finding"]).ToContainTextAsync("had reached the threshold of 10 kg/m² before the period and peaked at 15.25");
        await Expect(this["#peaks tbody tr"].Last).ToContainTextAsync($"Within 10 km Before the period {Moderate.Text} 1 Aug 12:10");

        // The hit of 12:00 begins the spell that the report is about, and so is no earlier one.
        await Expect(this["#earlier-hits li"]).ToHaveCountAsync(0);

        // A span does have the frame stamped with its start, which is then no earlier hit.
        await OpenViewerAsync($"point={Lat},141.175&span=2024-08-01T03:00Z--2024-08-01T03:10Z");
        await this["#point-report"].ClickAsync();

        await Expect(this["#finding"]).ToContainTextAsync("11:50–12:10 JST");
        await Expect(this["#finding"]).ToContainTextAsync("on 1 Aug 2024 12:00 and peaked at 89.5");
        await Expect(this["#earlier-hits"]).ToContainTextAsync("no frames before this period");
    }

    [Fact]
    public async Task The_fullest_report_finds_a_hit_at_its_radius_and_prints_with_nothing_over_anything_else()
    {
        // The patch lies 14 km east of Yokohama's point, which stands for its wards too.
        var frame = Made.Frame("2024-08-01T03:00Z", levels => levels.Paint(1504, 1743, 4, 4, Strong.Level), Product.Intensity);
        await ServeAsync(Enumerable.Range(0, 8).Select(day => frame.At(Made.Time("2024-08-01T03:00Z").AddDays(-3 * day))));
        await OpenViewerAsync("product=intensity&swath=3&between=true&radius=20&measure=continuous:3h:2mm&mm=10");
        await SearchAsync("横浜市港北区");
        await this["#point-report"].ClickAsync();

        await this["#report-name"].FillAsync(new string('W', 80));
        await Expect(this["#paper dd"].First).ToContainTextAsync("WWW");
        await Expect(this["#finding"]).ToContainTextAsync("but within 20 km it");
        await Expect(this["#paper .caveat"]).ToContainTextAsync(["Yokohama as a whole.", "It leaves out the estimate"]);
        await Expect(this["#paper"]).Not.ToContainTextAsync("Tap your own place");
        await PrintsOnOnePageAsync();
        await this["#report-language"].ClickAsync();
        await PrintsOnOnePageAsync();

        await Page.Keyboard.PressAsync("Escape");
        await Expect(this["#report"]).ToBeHiddenAsync();
        await Expect(this["#reading"]).ToBeVisibleAsync();
    }

    private static Action<byte[]> OnSite(Echo echo) => levels => levels.Paint(Row + 5, Column + 14, 1, 1, echo.Level);

    /// <summary>The PDF is made without backgrounds, as a browser's dialog has it, so the legend's colours must ask to be kept.</summary>
    private async Task PrintsOnOnePageAsync()
    {
        await Page.EmulateMediaAsync(new() { Media = Media.Print });
        var pdf = Encoding.Latin1.GetString(await Page.PdfAsync(new() { PreferCSSPageSize = true }));
        var mediaBox = Assert.Single(Regex.Matches(pdf, @"/Type /Page\b.*?/MediaBox \[0 0 (\d+)\S* (\d+)", RegexOptions.Singleline));
        Assert.InRange(int.Parse(mediaBox.Groups[1].Value), 594, 596);
        Assert.InRange(int.Parse(mediaBox.Groups[2].Value), 841, 843);
        await Expect(this["#paper .key .swatch"].First).ToHaveCSSAsync("print-color-adjust", "exact");

        // A4 less its margins is 182 mm wide, or 688 pixels. There, each part must end before the next begins.
        await Page.SetViewportSizeAsync(688, Stage.Height);
        var edges = await this["#paper :is(article > :not(figure), figure > *)"].EvaluateAllAsync<double[]>(
            "parts => parts.map(part => part.getBoundingClientRect()).flatMap(box => [Math.round(box.top), Math.round(box.bottom)])");
        Assert.Equal(edges.Order(), edges);
        await Page.SetViewportSizeAsync(Stage.Width, Stage.Height);
        await Page.EmulateMediaAsync(new() { Media = Media.Screen });
    }
}
