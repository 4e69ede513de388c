using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace JmaVil.Tests.Web;

public class StatisticsTests(SharedServer shared)
{
    private const string Ring = "[[139.5, 35.5], [140, 35.5], [140, 36], [139.5, 36], [139.5, 35.5]]";
    private const string Square = $$"""{"type": "Polygon", "coordinates": [{{Ring}}]}""";

    private readonly TestServer server = shared.Server;

    [Theory]
    [InlineData("made")]
    [SlowData("real")]
    public async Task Statistics_of_any_polygon_equal_a_test_of_each_cells_centre(string data)
    {
        var real = data == "real" ? File.ReadAllBytes(Expected.FileWith("20160306", "Prr10lv")) : null;
        await using var own = real is null ? null : await TestServer.WithFramesAsync(real);
        var plain = real is null ? shared.Noise : Plain.Of(real);

        foreach (var shape in Gen.Int.Cases(60).Select(RandomShape))
        {
            var locator = new IndexedPointInAreaLocator(shape);
            var cells = CellsWhere(
                shape.EnvelopeInternal, (row, column) => locator.Locate(new(Plain.Lon(column), Plain.Lat(row))) == Location.Interior);

            var answer = await (own ?? server).PostAsync(
                "v1/intensity/stats?thresholds=0,4.25,60", JsonSerializer.Serialize(shape, Plain.GeoJson));

            Check(plain, cells, answer["areas"][0]);
        }
    }

    [Theory]
    [InlineData(35.681236, 139.767125, 25)]
    [InlineData(47.9, 118.05, 40)]
    [InlineData(30.5, 150.2, 33.3)]
    public async Task A_radius_takes_the_cells_within_that_distance_on_the_ellipsoid(double lat, double lon, double radius)
    {
        var cells = CellsWhere(
            new Envelope(lon - 1, lon + 1, lat - 1, lat + 1),
            (row, column) => Distance(lat, lon, Plain.Lat(row), Plain.Lon(column)) <= radius);

        var answer = await server.GetAsync($"v1/intensity/stats?lat={lat}&lon={lon}&radiusKm={radius}&thresholds=0,4.25,60");

        Check(shared.Noise, cells, answer["areas"][0]);
    }

    [Fact]
    public async Task Neighbours_whose_borders_run_through_centres_share_no_cell_and_leave_none_out()
    {
        var squares = Enumerable.Range(0, 1900).Select(i => (West: 130.00625m + (i % 50 * 0.2m), South: 30.0125m + (i / 50 * 0.25m)))
            .Select(at => (at.West, at.South, East: at.West + 0.2m, North: at.South + 0.25m))
            .Select(at => $"[[{at.West},{at.South}],[{at.East},{at.South}],[{at.East},{at.North}],[{at.West},{at.North}]]")
            .Select(ring => $$$"""{"type":"Feature","geometry":{"type":"Polygon","coordinates":[{{{ring}}}]}}""");

        var areas = (await server.PostAsync(
            "v1/vil/stats", $$"""{"type":"FeatureCollection","features":[{{string.Join(',', squares)}}]}"""))["areas"];

        Assert.Equal(Enumerable.Repeat(16 * 30, 1900), areas.Each<int>("cells"));
        Assert.Single(areas.Each<double>("max"), 89.5);
        Assert.Equal([0, 1, 3, 5, 10, 20, 30, 50], areas[0]["above"].Each<double>("threshold"));
    }

    [Theory]
    [InlineData("bbox=139.7626,35.6751,139.7627,35.6752", "exact", 1, 89.5)]
    [InlineData("bbox=139.7626,35.6751,139.7627,35.6752&cover=centre", "centre", 1, 89.5)]
    [InlineData("lat=35.6751&lon=139.7626&radiusKm=0.01", "cells", 1, 89.5)]
    [InlineData("lat=35.675&lon=139.7625", "cells", 1, 89.5)]
    [InlineData("bbox=139.5,35.5,140,36", "centre", 2400, 89.5)]
    [InlineData("mesh=533946&cover=exact", "exact", 100, 89.5)]
    [InlineData("mesh=5339", "centre", 6400, 89.5)]
    [InlineData("mesh=53394611&radiusKm=1", "cells", 3, 89.5)]
    [InlineData("mesh=5339461144", "exact", 1, 89.5)]
    [InlineData("bbox=0,0,1,1", "centre", 0, null)]
    public async Task A_small_place_gets_the_cell_it_lies_in_and_one_outside_is_marked(string query, string cover, int cells, double? max)
    {
        var area = (await server.GetAsync($"v1/vil/stats?{query}"))["areas"][0];

        Assert.Equal((cover, cells, max), ((string)area["cover"], (int)area["cells"], (double?)area["max"]));
        Assert.Equal(cells == 0, (bool)area["outside"]);
    }

    [Fact]
    public async Task A_line_on_a_cells_south_edge_has_its_length_there_once_however_often_it_is_merged()
    {
        const string sheet = """
            WKT,id
            "LINESTRING(139.75 35.675,139.8 35.675)"
            "LINESTRING(139.85 35.675,139.8 35.675,139.75 35.675)"
            ,planned
            """;
        var cellKm = Distance(35.675, 139.75, 35.675, 139.7625);

        var answer = await server.PostAsync("v1/vil/stats?merge=true&thresholds=30", sheet);

        var area = answer["areas"].AsArray().Single();
        Assert.EndsWith("no position: 'planned'.", (string)answer["warnings"][0], StringComparison.Ordinal);
        Assert.Equal(("merged", "cells", 8), ((string)area["id"], (string)area["cover"], (int)area["cells"]));
        Assert.Equal(8 * cellKm, (double)area["lengthKm"], tolerance: 1e-5);
        Assert.Equal(cellKm, (double)area["above"][0]["lengthKm"], tolerance: 1e-5);
    }

    [Theory]
    [InlineData("\uFEFF" + Square, "0", 2400)]
    [InlineData("""{"coordinates": [[[139.5, 35.5, 9], [139.5, 36, 9], [140, 36, 9], [140, 35.5, 9]]], "type": "Polygon"}""", "0", 2400)]
    [InlineData($$"""{"type": "MultiPolygon", "coordinates": [[{{Ring}}], [{{Ring}}], []]}""", "0", 2400)]
    [InlineData($$"""{"type": "Feature", "id": 13, "properties": null, "geometry": {{Square}}}""", "13", 2400)]
    [InlineData($$"""{"type": "Feature", "id": 13, "properties": {"\u540d": "東京"}, "geometry": {{Square}}}""", "東京", 2400)]
    [InlineData("""{"type": "Feature", "properties": {"名": 1.50}, "geometry": null}""", "1.50", 0)]
    [InlineData($$$"""
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6668"}},
         "features": [{"type": "Feature", "geometry": {{{Square}}}}]}
        """, "0", 2400)]
    [InlineData("""{"type": "Point", "crs": "JGD2011", "coordinates": [139.7, 35.6, 3]}""", "0", 1)]
    [InlineData("""{"type": "MultiPoint", "crs": "WGS 84", "coordinates": [[139.7, 35.6], [139.7001, 35.6], [], [130, 30]]}""", "0", 2)]
    [InlineData("""{"type": "MultiLineString", "coordinates": [[[139.5, 35.5], [140, 35.5]], [], [[130, 30], [130, 30]]]}""", "0", 41)]
    [InlineData($$"""{"type": "GeometryCollection", "geometries": [{{Square}}, {"type": "Point", "coordinates": [130, 30]}]}""", "0", 2401)]
    public async Task GeoJSON_is_read_as_GIS_tools_save_it(string body, string id, int cells)
    {
        var area = (await server.PostAsync("v1/vil/stats?idProperty=名", body))["areas"].AsArray().Single();

        Assert.Equal((id, cells), ((string)area["id"], (int)area["cells"]));
    }

    [Theory]
    [InlineData(
        """{"type": "Polygon", "coordinates": [[[35, 139], [36, 139], [36, 140], [35, 139]]]}""", 422, "unusableGeometry", "swapped")]
    [InlineData("""{"type": "Polygon", "coordinates": [[[15e6, 4e6], [16e6, 4e6], [16e6, 5e6]]]}""", 422, "unusableGeometry", "projected")]
    [InlineData(
        """{"type": "Point", "crs": {"properties": {"name": "EPSG:2154"}}, "coordinates": [7e5, 66e5]}""", 422, "unusableGeometry",
        "ogr2ogr -s_srs EPSG:2154 -t_srs EPSG:4326")]
    [InlineData("""{"type": "Point", "crs": "Tokyo", "coordinates": [139, 35]}""", 422, "unusableGeometry", "old Tokyo datum")]
    [InlineData("""{"type": "LineString", "coordinates": [[139, 35]]}""", 400, "invalidBody", "one position")]
    [InlineData(
        """{"type": "FeatureCollection", "features": [{"type": "Feature"}, {"type": "Feature", "geometry": {"type": "Circle"}}]}""", 422,
        "unusableGeometry", "Feature 1 has the type 'Circle'")]
    [InlineData($$"""{"type": "Polygon", "coordinates": {{Ring}}}""", 400, "invalidBody", "nested")]
    [InlineData("""{"type": "Polygon", "coordinates": [[[139, 35], [140, 35]]]}""", 400, "invalidBody", "three corners")]
    [InlineData("{}", 400, "invalidBody", "no type")]
    public async Task What_is_no_place_in_degrees_gets_a_message_that_says_so(string body, int status, string code, string words)
    {
        await server.Http.PostAsync("v1/vil/stats", new StringContent(body)).IsProblemAsync(status, code, words);
    }

    [Fact]
    public async Task Any_changed_byte_of_a_body_is_an_answer_or_a_4xx()
    {
        var body = Encoding.UTF8.GetBytes(
            """{"type":"FeatureCollection","points":[{"id":"\u0041","mesh":53394611}],""" +
            $$""" "features":[{"type":"Feature","id":"\u0041","geometry":{{Square}}}]}""");

        foreach (var (offset, octet, route) in Gen.Select(
            Gen.Int[0, body.Length - 1], Gen.OneOf(Gen.Byte, Gen.Char["[]{},:\"\\0-9eEd "].Select(c => (byte)c)),
            Gen.OneOfConst("stats", "points")).Cases(1500))
        {
            var response = await server.Http.PostAsync($"v1/vil/{route}", new ByteArrayContent(body.With(offset, octet)));

            Assert.True((int)response.StatusCode is 200 or 400 or 422, Encoding.UTF8.GetString(body.With(offset, octet)));
        }
    }

    /// <summary>Stars with a hole, some across the grid's rim or the edge of radar range, and some in two parts.</summary>
    private static Geometry RandomShape(int seed)
    {
        var random = new Random(seed);
        var (lon, lat) = random.Next(6) == 0
            ? (150 - (random.NextDouble() / 5), 20.1)
            : (134 + (6 * random.NextDouble()), 30 + (6 * random.NextDouble()));
        LinearRing Star(double least, double most)
        {
            var corners = Enumerable.Range(0, 14)
                .Select(i => (Angle: i * Math.Tau / 14, Reach: least + ((most - least) * random.NextDouble())))
                .Select(ray => new Coordinate(lon + (ray.Reach * Math.Cos(ray.Angle)), lat + (ray.Reach * Math.Sin(ray.Angle)))).ToArray();
            return new LinearRing([.. corners, corners[0]]);
        }

        var star = new Polygon(Star(0.25, 0.7), [Star(0.03, 0.2)]);
        return random.Next(2) == 0
            ? star
            : new MultiPolygon([star, (Polygon)AffineTransformation.TranslationInstance(-1.5, 0.3).Transform(star)]);
    }

    /// <summary>The chord through the earth, lengthened by the earth's curve: good to a millimetre at these distances.</summary>
    private static double Distance(double lat1, double lon1, double lat2, double lon2)
    {
        static double[] Place(double lat, double lon)
        {
            var (phi, lambda) = (lat * Math.PI / 180, lon * Math.PI / 180);
            var n = 6378.137 / Math.Sqrt(1 - (0.00669438002290 * Math.Sin(phi) * Math.Sin(phi)));
            return [n * Math.Cos(phi) * Math.Cos(lambda), n * Math.Cos(phi) * Math.Sin(lambda), n * (1 - 0.00669438002290) * Math.Sin(phi)];
        }

        return 2 * 6371 * Math.Asin(Math.Sqrt(Place(lat1, lon1).Zip(Place(lat2, lon2), (a, b) => (a - b) * (a - b)).Sum()) / 2 / 6371);
    }

    private static List<(int Row, int Column)> CellsWhere(Envelope bounds, Func<int, int, bool> isInside)
    {
        var columns = Enumerable.Range(0, Plain.Columns)
            .Where(column => Plain.Lon(column) >= bounds.MinX && Plain.Lon(column) <= bounds.MaxX).ToArray();
        return [.. from row in Enumerable.Range(0, Plain.Rows)
                   where Plain.Lat(row) >= bounds.MinY && Plain.Lat(row) <= bounds.MaxY
                   from column in columns
                   where isInside(row, column)
                   select (row, column)];
    }

    private static void Check(Plain plain, List<(int Row, int Column)> cells, JsonNode actual)
    {
        var known = cells.Select(cell => (cell.Row, cell.Column, Value: plain[cell.Row, cell.Column], Area: Plain.CellArea(cell.Row)))
            .Where(cell => cell.Value is not null).ToList();

        Assert.Equal((cells.Count, cells.Count - known.Count), ((int)actual["cells"], (int)actual["missingCells"]));
        Assert.Equal(cells.Sum(cell => Plain.CellArea(cell.Row)), (double)actual["areaKm2"], tolerance: 1e-4);
        Assert.Equal(known.Max(cell => cell.Value), (double?)actual["max"]);
        foreach (var above in actual["above"].AsArray())
        {
            Assert.Equal(
                known.Where(cell => cell.Value >= (double)above["threshold"]).Sum(cell => cell.Area), (double)above["areaKm2"],
                tolerance: 1e-4);
        }

        if (known.Count == 0)
        {
            Assert.Null(actual["mean"] ?? actual["maxLat"]);
            return;
        }

        var peak = known.MaxBy(cell => cell.Value);
        Assert.Equal(
            known.Sum(cell => cell.Value.Value * cell.Area) / known.Sum(cell => cell.Area), (double)actual["mean"], tolerance: 1e-6);
        Assert.Equal((Math.Round(Plain.Lat(peak.Row), 6), Plain.Lon(peak.Column)), ((double)actual["maxLat"], (double)actual["maxLon"]));
    }
}
