using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Products;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace JmaVil.Tests.Web;

public class FootprintTests
{
    private const string Time = "2020-01-01T00:00:00Z";

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.6)]
    [InlineData(0.95)]
    public async Task Bands_of_random_cells_are_valid_and_hold_just_the_cells_of_their_values(double density)
    {
        // The north-west corner of the grid, so that outlines run along its rim. The box leaves out 10 of the 70 rows and columns.
        var (random, cells) = (new Random((int)(density * 100)), new byte[70, 70]);
        await using var server = await TestServer.WithFramesAsync(Made.Frame(Time, levels =>
        {
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i / 70, i % 70] = (byte)(random.NextDouble() < density ? random.Next(22, 90) : random.Next(110));
                levels[(i / 70 * Made.Columns) + (i % 70)] = cells[i / 70, i % 70];
            }
        }));

        var features = (await server.GetAsync("v1/vil/footprint?thresholds=10,35,50&bbox=118,47.5,118.75,48"))["features"].AsArray();

        Assert.Equal(3, features.Count);
        foreach (var feature in features)
        {
            var (outline, properties) = (Read(feature["geometry"]), feature["properties"]);
            var locator = new IndexedPointInAreaLocator(outline);
            var (min, max, count) = ((double)properties["min"], (double?)properties["max"] ?? double.MaxValue, 0);
            for (var i = 0; i < cells.Length; i++)
            {
                var (row, column, value) = (i / 70, i % 70, VilLevels.Table.ValueOf(cells[i / 70, i % 70]));
                var belongs = row < 60 && column < 60 && value >= min && value < max;
                Assert.Equal(belongs, locator.Locate(new(118 + ((column + 0.5) / 80), 48 - ((row + 0.5) / 120))) == Location.Interior);
                count += belongs ? 1 : 0;
            }

            Assert.Equal(count, (int)properties["cells"]);
            Assert.Equal(count, outline.Area * 80 * 120, tolerance: 0.1);
        }
    }

    [Fact]
    public async Task A_band_tells_its_values_span_size_and_colour_and_an_empty_one_is_left_out()
    {
        await using var server = await TestServer.WithFramesAsync(
            Made.Vil("2019-12-31T23:50Z", 102), Made.Frame(Time, levels => levels.Paint(Made.TokyoRow, Made.TokyoColumn + 1, 2, 2, 30)));
        var area = (double)(await server.GetAsync("v1/vil/stats?mesh=53394611"))["areas"][0]["areaKm2"];

        var swath = await server.GetAsync("v1/vil/footprint?from=2020-01-01T08:00&to=2020-01-01T09:00&tz=JST");
        var frame = await server.GetAsync("v1/vil/footprint?thresholds=12,2");

        Assert.Equal([(10, 20), (50, null)], Bounds(swath));
        swath["features"][1]["geometry"]["coordinates"].Is(
            "[[[[139.7625,35.683333],[139.7625,35.675],[139.775,35.675],[139.775,35.683333],[139.7625,35.683333]]]]");
        swath["features"][1]["properties"].Is($$"""
            {"min":50,"max":null,"unit":"kg/m2","measure":"max","from":"2020-01-01T08:00:00+09:00","to":"2020-01-01T09:00:00+09:00",
             "cells":1,"areaKm2":{{area}},"fill":"#b40068"}
            """);
        Assert.Equal([(12, null)], Bounds(frame));
        var properties = frame["features"][0]["properties"];
        Assert.Equal(("value", "2019-12-31T23:50:00Z"), ((string)properties["measure"], (string)properties["from"]));
    }

    [Fact]
    public async Task Totals_and_counts_of_days_are_banded_in_their_own_units()
    {
        // Level 102 is 50.5 mm/h, which is 8.42 mm in ten minutes.
        byte[] Rain(string time, int columns) =>
            Made.Frame(time, levels => levels.Paint(Made.TokyoRow, Made.TokyoColumn, 1, columns, 102), Product.Intensity);
        await using var server = await TestServer.WithFramesAsync(Rain("2019-12-31T23:50Z", 5), Rain(Time, 2));

        var total = await server.GetAsync("v1/intensity/footprint?measure=total:1h&thresholds=8.42,16.83,16.84");
        var days = await server.GetAsync("v1/intensity/footprint?time=2020-01-01&tz=JST&daysAbove=50");

        Assert.Equal([(8.42, 16.83), (16.83, 16.84)], Bounds(total));
        Assert.Equal(["3 mm total:1h", "2 mm total:1h", "5 days daysAbove:50"], new[] { total, days }.SelectMany(Properties)
            .Select(band => $"{band["cells"]} {band["unit"]} {band["measure"]}"));
        await server.Http.GetAsync("v1/intensity/footprint?measure=effective:1.5h").IsProblemAsync(400, "invalidParameter", "effective");
    }

    [Fact]
    public async Task Cells_that_were_not_seen_are_counted_and_in_no_band()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Frame(Time, levels => levels.Paint(10, 10, 2, 3, Level.Missing)));

        var answer = await server.GetAsync("v1/vil/footprint?thresholds=0&bbox=118,47.5,118.75,48");

        Assert.Equal((6, 3594), ((int)answer["missingCells"], (int)Assert.Single(Properties(answer))["cells"]));
        await server.Http.GetAsync("v1/vil/footprint?bbox=0,0,1,1").IsProblemAsync(422, "outsideGrid");
        await server.Http.GetAsync("v1/vil/footprint?thresholds=ten").IsProblemAsync(400, "invalidParameter", "thresholds");
    }

    [Fact]
    public async Task A_footprint_of_too_many_runs_is_refused_with_a_remedy()
    {
        await using var server = await TestServer.WithFramesAsync(Made.Frame(Time, levels => levels.Scatter(seed: 1, longestRun: 4)));

        await server.Http.GetAsync("v1/vil/footprint").IsProblemAsync(422, "queryTooLarge", "bbox");
    }

    [Theory]
    [Slow]
    [InlineData("intensity", "20220808000000_RDR_JMAGPV_Ggis1km_Prr10lv_ANAL_grib2.bin", "118,20,150,48")]
    [InlineData("intensity-250m", "20210706233000_RDR_GPV_Ggis0p25km_Pri60lv_Aper5min_ANAL_grib2.bin.gz", "133,35,134.5,36")]
    public async Task The_bands_of_a_real_frame_are_valid_and_add_up_to_the_areas_of_stats(string product, string file, string box)
    {
        await using var server = await TestServer.WithFramesAsync(File.ReadAllBytes(Needs.Data($"data/real/Z__C_RJTD_{file}")));

        var footprint = await server.GetAsync($"v1/{product}/footprint?thresholds=5,10,30&bbox={box}");
        var above = (await server.GetAsync($"v1/{product}/stats?thresholds=5,10,30&bbox={box}"))["areas"][0]["above"];

        Assert.All(footprint["features"].AsArray(), feature => Read(feature["geometry"]));
        Assert.All([0, 1, 2], band => Assert.Equal(
            (double)above[band]["areaKm2"], Properties(footprint).Skip(band).Sum(each => (double)each["areaKm2"]), tolerance: 0.001));
    }

    private static IEnumerable<JsonNode> Properties(JsonNode answer) => answer["features"].AsArray().Select(band => band["properties"]);

    private static IEnumerable<(double, double?)> Bounds(JsonNode answer) =>
        Properties(answer).Select(band => ((double)band["min"], (double?)band["max"]));

    /// <summary>Reads a MultiPolygon, which must be valid and wound as RFC 7946 asks.</summary>
    private static MultiPolygon Read(JsonNode geometry)
    {
        static LinearRing Ring(JsonNode ring) => new([.. ring.AsArray().Select(at => new Coordinate((double)at[0], (double)at[1]))]);
        var polygons = geometry["coordinates"].AsArray()
            .Select(rings => new Polygon(Ring(rings[0]), [.. rings.AsArray().Skip(1).Select(Ring)])).ToArray();
        Assert.All(polygons, polygon => Assert.True(polygon.Shell.IsCCW && !polygon.Holes.Any(hole => hole.IsCCW)));
        var outline = new MultiPolygon(polygons);
        Assert.Equal(("MultiPolygon", true), ((string)geometry["type"], outline.IsValid));
        return outline;
    }
}
