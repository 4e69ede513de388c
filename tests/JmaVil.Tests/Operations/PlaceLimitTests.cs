using System.Text;
using JmaVil.Tests.Web;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Operations;

/// <summary>Files of places that would expand past the limits, against a server whose heap is capped at 1 GB.</summary>
[Slow]
public sealed class PlaceLimitTests(LimitTests.Capped capped) : IClassFixture<LimitTests.Capped>
{
    [Fact]
    public async Task Each_limit_of_a_zip_a_workbook_and_KML_is_refused_by_name()
    {
        static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();
        static byte[] Sheet(string rows, string strings = "") => MadeLists.Zip(MadeLists.WorkbookParts(rows, strings));
        const string header = """<row><c t="str"><v>lat</v></c><c t="str"><v>lon</v></c></row>""";
        const string sharedRow = """<row><c><v>35.5</v></c><c><v>139.5</v></c><c t="s"><v>0</v></c></row>""";
        static string HeaderWith(string name) =>
            header.Replace("</row>", $"""<c t="str"><v>{name}</v></c></row>""", StringComparison.Ordinal);
        static string LongString(int length) => $"<si><t>{new string('a', length)}</t></si>";
        var zeros = new byte[65 << 20];
        var kmz = MadeLists.Zip(("doc.kml", Utf8("<kml><Placemark/></kml>")));
        (Func<byte[]> Body, string Limit)[] cases =
        [
            (() => MadeLists.Zip(("doc.kml", zeros)), "64 MB for one file"),
            (() => MadeLists.Zip([("xl/workbook.xml", zeros), ("a", zeros), ("b", zeros), ("c", zeros)]), "256 MB unpacked"),
            (() => MadeLists.Zip(("a.zip", MadeLists.Zip(("b.kmz", kmz)))), "2 zips inside"),
            (() => MadeLists.Zip([.. Enumerable.Range(0, 10_001).Select(i => ($"{i}", Array.Empty<byte>()))]), "10,000 files"),
            (() => Sheet($"<row>{Repeat("<c/>", 20_000_000)}</row>"), "memory and time"),
            (() => Sheet(header, Repeat("<si><t>a</t></si>", 8_000_000)), "memory and time"),
            (() => Sheet($"""{header}<row r="2000000000"><c><v>1</v></c></row>"""), "1,048,576 rows"),
            (() => Sheet(header + Repeat("<row><c><v>35</v></c><c><v>139</v></c></row>", 100_001)), "100,000 rows"),
            (() => Sheet($"<row>{Repeat("""<c t="s"><v>0</v></c>""", 900)}</row>", $"<si><t>{new string('a', 5_000_000)}</t></si>"),
                "in a row"),
            (() => Sheet(HeaderWith("id") + Repeat(sharedRow, 100_000), LongString(30_000)), "in their ids and names"),
            (() => Sheet(HeaderWith("note") + Repeat(sharedRow, 100_000), LongString(30_000)), "in a workbook's cells"),
            (() => Utf8($"<kml>{Repeat("<Folder>", 1_000_000)}"), "levels of XML"),
            (() => Utf8($"<kml {Repeat("a='' ", 10_000_000)}/>"), "names of XML"),
            (() => Utf8($"<kml>{Repeat("<Placemark/>", 100_001)}</kml>"), "100,000 placemarks"),
            (() => Utf8($"<kml><Placemark>{Repeat("<Polygon/>", 1_000_000)}</Placemark></kml>"), "500,000 rings"),
            (() => Utf8($"<kml><Placemark><LineString><coordinates>{Repeat("1,1 ", 15_000_000)}</coordinates>"), "3,000,000 vertices"),
        ];

        foreach (var (body, limit) in cases)
        {
            await capped.Server.SendAsync("vil/stats", body()).IsProblemAsync(422, "queryTooLarge", limit);
        }

        Assert.Equal(141, await capped.Server.TokyoLevelAsync());
    }

    [Fact]
    public async Task What_a_small_heap_can_never_hold_is_a_422_and_not_an_invitation_to_try_again()
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, [], ("DOTNET_GCHeapHardLimit", "0x20000000"));
        var vertices = new StringBuilder().Insert(0, "139.700001,35.600001 139.700002,35.600002 ", 1_490_000);
        var line = $"<kml><Placemark><LineString><coordinates>{vertices}</coordinates></LineString></Placemark></kml>";
        var text = $"<si><t>{new string('a', 190_000_000)}</t></si>";

        await server.SendAsync("places", MadeLists.Zip(("doc.kml", Utf8(line)))).IsProblemAsync(422, "queryTooLarge", "memory");
        await server.SendAsync("places", MadeLists.Zip(MadeLists.WorkbookParts("", text))).IsProblemAsync(422, "queryTooLarge", "memory");
    }
}
