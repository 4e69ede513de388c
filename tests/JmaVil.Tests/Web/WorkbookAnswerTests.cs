using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace JmaVil.Tests.Web;

public class WorkbookAnswerTests(SharedServer shared)
{
    /// <summary>Prints each sheet's rows. A date is marked, since JSON has none, and so is a formula.</summary>
    private const string Reader = """
        import json, sys, openpyxl

        def shown(cell):
            if cell.is_date and cell.value is not None:
                return f"date {cell.value.isoformat()}"
            return f"formula {cell.value}" if cell.data_type == "f" else cell.value

        book = openpyxl.load_workbook(sys.argv[1])
        print(json.dumps({sheet.title: [[shown(cell) for cell in row] for row in sheet.rows] for sheet in book}))
        """;

    private readonly TestServer server = shared.Server;

    [Fact]
    [Slow]
    public async Task Numbers_are_numbers_times_are_dates_in_the_zone_and_the_users_cells_read_back_the_same()
    {
        string[] cells = ["120000000", "-1.5", "007", "=1+1", "1.50", "1e3", "1234567890123456", "-0", "a<b&c", "本社"];
        var list = $"lat,lon,own\n{string.Concat(cells.Select(cell => $"35.681236,139.767125,{cell}\n"))},,\u0001{new string('x', 40_000)}";

        var book = await ReadAsync(await server.SendAsync("vil/points.xlsx?tz=JST", PlaceRequests.Utf8(list)));

        var rows = book["data"].AsArray().Skip(1).ToList();
        new JsonArray([.. rows[..^1].Select(row => row[2].DeepClone())])
            .Is("""[120000000, -1.5, "007", "=1+1", "1.50", "1e3", "1234567890123456", "-0", "a<b&c", "本社"]""");
        new JsonArray([.. rows[0].AsArray().Take(11).Select(cell => cell?.DeepClone())])
            .Is("""[35.681236, 139.767125, 120000000, "date 2020-01-01T09:00:00", "echo", 89.5, "kg/m2", false, "value", 10, 10]""");
        Assert.Matches("^_x0001_x{32765}…$", (string)rows[^1][2]);
        book["about"][0].Is("""["tz", "JST (UTC+09:00)"]""");
        Assert.Contains("cut to Excel's 32,767 characters", (string)book["about"][2][1], StringComparison.Ordinal);
    }

    [Fact]
    [Slow]
    public async Task The_users_dates_are_dates_if_they_read_back_the_same()
    {
        string[] cells = ["2024-04-16", "2024-04-16 08:30:00", "2024/4/16", "2024-02-30", "1899-12-31"];
        var list = $"lat,lon,own\n{string.Concat(cells.Select(cell => $"35.681236,139.767125,{cell}\n"))}";

        var book = await ReadAsync(await server.SendAsync("vil/points.xlsx?tz=JST", PlaceRequests.Utf8(list)));

        Assert.Equal(
            ["date 2024-04-16T00:00:00", "2024-04-16 08:30:00", "2024/4/16", "2024-02-30", "1899-12-31"],
            book["data"].AsArray().Skip(1).Select(row => (string)row[2]));
    }

    [Theory]
    [Slow]
    [InlineData("stats.csv?mesh=5339&thresholds=10,30&every=day")]
    [InlineData($"series.csv?{Made.Tokyo}&every=day&tz=-03:30")]
    [InlineData("series.csv?bbox=139.7,35.6,139.8,35.7")]
    [InlineData($"episodes.csv?{Made.Tokyo}&rule=max:1h>=30&tz=JST")]
    [InlineData("extract.csv?bbox=139.7,35.6,139.8,35.7")]
    public async Task A_workbook_has_the_rows_and_columns_of_its_CSV(string route)
    {
        var csv = await server.Http.GetAsync($"v1/vil/{route}");
        var workbook = await server.Http.GetAsync($"v1/vil/{route.Replace(".csv", ".xlsx", StringComparison.Ordinal)}");

        var lines = (await csv.Content.ReadAsStringAsync()).TrimEnd('\n').Split('\n');
        var rows = (await ReadAsync(workbook))["data"].AsArray();
        Assert.Equal(lines.Select(AsInWorkbook), rows.Select(row => string.Join(',', row.AsArray().Select(cell => $"{cell}"))));
        Assert.Equal(Path.ChangeExtension(
            csv.Content.Headers.ContentDisposition.FileName, "xlsx"), workbook.Content.Headers.ContentDisposition.FileName);
    }

    [Fact]
    public async Task A_workbook_is_a_whole_zip_and_its_ranges_agree_with_it()
    {
        const string url = "v1/vil/stats.xlsx?mesh=5339";
        var whole = await server.Http.GetByteArrayAsync(url);
        var part = await (await server.AskAsync(HttpMethod.Get, url, "Range: bytes=100-199")).Content.ReadAsByteArrayAsync();

        using var zip = new ZipArchive(new MemoryStream(whole));
        Assert.Equal(2, zip.Entries.Count(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)));
        Assert.Equal(whole[100..200], part);
    }

    [Fact]
    public Task A_table_past_Excels_rows_is_refused() =>
        server.Http.GetAsync("v1/vil/extract.xlsx?bbox=130,30,141,40").IsProblemAsync(422, "queryTooLarge", "1,048,575 rows", ".csv");

    [Fact]
    public async Task The_API_document_mentions_the_workbook_and_has_no_operation_for_it()
    {
        var paths = (await server.GetAsync("openapi/v1.json"))["paths"].AsObject();

        Assert.Contains("`.xlsx`", (string)paths["/v1/{product}/stats.csv"]["post"]["description"], StringComparison.Ordinal);
        Assert.DoesNotContain(paths, path => path.Key.EndsWith(".xlsx", StringComparison.Ordinal));
    }

    /// <summary>A line of CSV without its quotes, and with its times and dates as the reader prints them.</summary>
    private static string AsInWorkbook(string line) => Regex.Replace(
        line.Replace("\"", "", StringComparison.Ordinal), @"(\d{4}-\d\d-\d\d)(?:T([\d:]{8})(?:Z|[-+]\d\d:\d\d))?",
        time => $"date {time.Groups[1]}T{(time.Groups[2].Success ? time.Groups[2].Value : "00:00:00")}");

    private static async Task<JsonNode> ReadAsync(HttpResponseMessage response)
    {
        var python = await Needs.PythonAsync("openpyxl");
        using var scratch = new Scratch();
        Assert.Equal("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", response.Content.Headers.ContentType.MediaType);
        var file = scratch.Write("answer.xlsx", await response.Content.ReadAsByteArrayAsync());
        return JsonNode.Parse(await Child.RunAsync(python, [scratch.Write("read.py", Reader), file]));
    }
}
