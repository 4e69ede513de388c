using System.Text.Json;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace JmaVil.Tests.Web;

public class StormTests
{
    private static readonly byte[] TwoStorms = Made.Frame("2020-01-01T00:00Z", levels =>
    {
        levels.Paint(Made.TokyoRow, Made.TokyoColumn, 3, 40, 22);
        levels.Paint(Made.TokyoRow, Made.TokyoColumn, 1, 1, 120);
        levels.Paint(100, 100, 3, 3, 60);
        levels.Paint(200, 200, 1, 3, 200);
        levels.Paint(300, 300, 9, 9, 21);
    });

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.42)]
    [InlineData(0.6)]
    [InlineData(0.85)]
    public async Task Storms_in_random_cells_equal_a_flood_fill_and_have_valid_outlines(double density)
    {
        var random = new Random((int)(density * 100));
        var message = Made.Frame("2020-01-01T00:00Z", levels =>
        {
            // Two corners of the grid, so that outlines run along its rim too.
            foreach (var cell in Enumerable.Range(0, 70 * 70).Select(i => (i / 70 * Plain.Columns) + (i % 70)))
            {
                levels[cell] = (byte)(random.NextDouble() < density ? random.Next(22, 250) : random.Next(22));
                levels[^(cell + 1)] = (byte)(random.NextDouble() < density ? 30 : 1);
            }
        });

        await CheckAsync("vil", message, threshold: 10);
    }

    [Theory]
    [Slow]
    [InlineData(1)]
    [InlineData(20)]
    public Task Storms_in_a_real_frame_equal_a_flood_fill_and_have_valid_outlines(double threshold) =>
        CheckAsync("intensity", File.ReadAllBytes(Expected.FileWith("20160306", "Prr10lv")), threshold);

    [Fact]
    public async Task Threshold_size_and_box_select_whole_storms()
    {
        await using var server = await TestServer.WithFramesAsync(TwoStorms);
        (string Query, string Peaks)[] cases =
        [
            ("", "68.5 29.25"), ("minAreaKm2=0", "197 68.5 29.25"), ("threshold=9.75", "68.5 29.25 9.75"), ("threshold=999", ""),
            ("bbox=140.2,35,141,36", "68.5"), ("bbox=0,0,1,1", ""),
        ];

        foreach (var (query, peaks) in cases)
        {
            var features = (await server.GetAsync($"v1/vil/storms?{query}"))["features"].AsArray();

            Assert.Equal((query, peaks), (query, string.Join(' ', features.Select(storm => storm["properties"]["max"]))));
        }
    }

    [Fact]
    public async Task An_echo_top_of_the_same_time_adds_height_and_density_and_changes_the_tag()
    {
        await using var server = await TestServer.WithFramesAsync(TwoStorms);
        var url = $"v1/vil/storms?time=202001010000&rev={(await server.GetAsync("v1/vil/frames/latest"))["revision"]}";
        async Task<(double?, double?)> TopAsync() => (await server.GetAsync(url))["features"][0]["properties"] is var storm
            ? ((double?)storm["echoTopKm"], (double?)storm["vilDensity"])
            : default;
        var heights = new LevelTable(1, [0, 100, 125]);

        var before = await server.Http.GetAsync(url);
        await server.StoreAsync(Made.Frame("2020-01-01T00:05Z", levels => levels.AsSpan().Fill(3), Product.EchoTop1Km, heights));
        Assert.Equal((null, null), await TopAsync());

        await server.StoreAsync(Made.Frame("2020-01-01T00:00Z", levels => levels[(492 * 1024) + 696] = 2, Product.EchoTop, heights));
        Assert.Equal((10, 6.85), await TopAsync());

        await server.StoreAsync(Made.Frame("2020-01-01T00:00Z", levels => levels.AsSpan().Fill(3), Product.EchoTop1Km, heights));
        Assert.Equal((12.5, 5.48), await TopAsync());
        Assert.Equal("no-cache", before.Header("Cache-Control"));
        Assert.NotEqual(before.Header("ETag"), (await server.Http.GetAsync(url)).Header("ETag"));
    }

    private static async Task CheckAsync(string product, byte[] message, double threshold)
    {
        await using var server = await TestServer.WithFramesAsync(message);
        var plain = Plain.Of(message);
        var expected = FloodFill(plain, threshold).ToDictionary(cells => cells.Order().MaxBy(cell => plain[cell.Row, cell.Column]));

        var features = (await server.GetAsync($"v1/{product}/storms?threshold={threshold}&minAreaKm2=0"))["features"].AsArray();

        Assert.Equal(expected.Count, features.Count);
        Assert.Equal(
            expected.Keys.Select(peak => plain[peak.Row, peak.Column]).OrderDescending(),
            features.Select(storm => (double?)storm["properties"]["max"]));
        foreach (var storm in features)
        {
            var (facts, outline) = (storm["properties"], (MultiPolygon)storm["geometry"].Deserialize<Geometry>(Plain.GeoJson));
            var cells = expected[((int)((48 - (double)facts["maxLat"]) * 120), (int)(((double)facts["maxLon"] - 118) * 80))];
            var locator = new IndexedPointInAreaLocator(outline);

            Assert.True(outline.IsValid, outline.ToText());
            Assert.All(
                outline.Geometries.Cast<Polygon>(), polygon => Assert.True(polygon.Shell.IsCCW && !polygon.Holes.Any(hole => hole.IsCCW)));
            Assert.Equal((cells.Count, cells.Count), ((int)facts["cells"], (int)Math.Round(outline.Area * 80 * 120)));
            Assert.Equal(cells.Sum(cell => Plain.CellArea(cell.Row)), (double)facts["areaKm2"], tolerance: 1e-3);
            Assert.True(cells.All(cell => locator.Locate(new(Plain.Lon(cell.Column), Plain.Lat(cell.Row))) == Location.Interior));
        }
    }

    private static IEnumerable<List<(int Row, int Column)>> FloodFill(Plain plain, double threshold)
    {
        var left = new HashSet<(int Row, int Column)>(
            Enumerable.Range(0, plain.Levels.Length).Where(i => plain.Table.ValueOf(plain.Levels[i]) >= threshold)
                .Select(i => Math.DivRem(i, Plain.Columns)));
        foreach (var seed in left.ToArray().Where(left.Remove))
        {
            List<(int Row, int Column)> cells = [seed];
            for (var i = 0; i < cells.Count; i++)
            {
                var (row, column) = cells[i];
                cells.AddRange(Enumerable.Range(0, 9).Select(n => (row + (n / 3) - 1, column + (n % 3) - 1)).Where(left.Remove));
            }

            yield return cells;
        }
    }
}
