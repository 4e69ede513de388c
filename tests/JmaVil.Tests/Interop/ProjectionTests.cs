using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Tests.Web;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Interop;

/// <summary>The projections, against GDAL.</summary>
[Slow]
public sealed class ProjectionTests(SharedServer shared) : IDisposable
{
    /// <summary>For each system: its three spellings, and positions up to 250 km from its middle, in metres and in degrees.</summary>
    private const string Project = """
        import json, random, sys
        from osgeo import osr
        osr.UseExceptions()
        random.seed(1)
        def system(code):
            found = osr.SpatialReference()
            found.SetFromUserInput(code)
            found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
            return found
        def case(code):
            projected = system(code)
            east = projected.GetProjParm('false_easting')
            x, y = (15_500_000, 4_200_000) if code.endswith('3857') else (east, 3_900_000 if east else 0)
            metres = [(x + random.uniform(-250e3, 250e3), y + random.uniform(-250e3, 250e3)) for _ in range(20)]
            geographic = projected.CloneGeogCS()
            geographic.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
            degrees = osr.CoordinateTransformation(projected, geographic).TransformPoints(metres)
            spellings = [projected.ExportToWkt([f'FORMAT={name}']) for name in ('WKT1_ESRI', 'WKT1_GDAL', 'WKT2_2018')]
            return {'code': code, 'spellings': spellings, 'positions': [[*a, *b[:2]] for a, b in zip(metres, degrees)]}
        json.dump([case(code) for code in sys.argv[1:]], open('cases.json', 'w'))
        """;

    private readonly TestServer server = shared.Server;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_system_is_within_a_millimetre_of_GDAL_by_its_code_and_in_each_spelling_of_a_prj()
    {
        (string Authority, int First, int Count)[] runs =
        [
            ("EPSG", 6669, 19), ("EPSG", 2443, 19), ("EPSG", 30161, 19), ("ESRI", 102610, 19), ("EPSG", 32651, 6), ("EPSG", 6688, 5),
            ("EPSG", 3092, 10), ("ESRI", 102145, 12), ("ESRI", 102593, 6), ("EPSG", 3857, 1),
        ];
        var codes = runs.SelectMany(run => Enumerable.Range(run.First, run.Count).Select(number => $"{run.Authority}:{number}")).ToList();
        await Child.RunAsync(await Needs.PythonAsync("osgeo"), ["-c", Project, .. codes], scratch.Path);
        var cases = JsonSerializer.Deserialize<Case[]>(File.ReadAllText(scratch["cases.json"]), JsonSerializerOptions.Web);

        Assert.Equal(codes, cases.Select(each => each.Code));
        foreach (var (code, spellings, positions) in cases)
        {
            foreach (var crs in spellings.Select(PrjFile.Read).Append(Crs.Parse("crs", code)))
            {
                Assert.True(crs.Projection is not null, $"{code} as {crs.Name}");
                Assert.All(positions, position =>
                {
                    var (longitude, latitude) = crs.Projection.ToDegrees(position[0], position[1], crs.Datum == Datum.Tokyo).Value;
                    Assert.InRange(111_320 * double.Hypot(longitude - position[2], latitude - position[3]), 0, 0.001);
                });
            }
        }
    }

    [Fact]
    public async Task The_same_places_give_the_same_cells_in_degrees_and_in_each_projection_of_one_zip()
    {
        // The point is on the corner of a cell, and the polygon's sides are on cells' edges.
        (string Name, string Wkt)[] layers =
        [
            ("point", "POINT(139.7625 35.675)"), ("line", "LINESTRING(139.7 35.68,139.81 35.71)"),
            ("area", "POLYGON((139.5 35.5,139.5 35.8,139.9 35.8,139.9 35.5,139.5 35.5))"),
        ];
        int[] codes = [4326, 6677, 2450, 32654, 3857];
        foreach (var (name, wkt) in layers)
        {
            scratch.Write("in.csv", $"name,WKT\n{name},\"{wkt}\"\n");
            var commands = codes.Select(code => $"ogr2ogr -s_srs EPSG:4326 -t_srs EPSG:{code} -select name {name}{code}.shp in.csv");
            Needs.Program("ogr2ogr");
            await Child.RunAsync(Needs.Program("bash"), ["-c", string.Join(" && ", commands)], scratch.Path);
            var files = Directory.GetFiles(scratch.Path, $"{name}*").Select(path => (Path.GetFileName(path), File.ReadAllBytes(path)));

            var answer = await (await server.SendAsync("intensity/stats", MadeLists.Zip([.. files]))).JsonAsync(HttpStatusCode.OK);

            var areas = answer["areas"].AsArray();
            Assert.Equal((codes.Length, ""), (areas.Count, answer.Warnings()));
            Assert.Single(areas.Select(WithoutId).Distinct());
        }
    }

    [Fact]
    public async Task A_projected_file_on_the_Tokyo_datum_needs_that_parameter_and_ends_where_GDAL_does()
    {
        Needs.Program("ogr2ogr");
        scratch.Write("a.geojson", """{"type": "Point", "coordinates": [139.767125, 35.681236]}""");
        await Child.RunAsync(Needs.Program("bash"), ["-c", "ogr2ogr -t_srs EPSG:30169 a.shp.zip a.geojson"], scratch.Path);
        var body = File.ReadAllBytes(scratch["a.shp.zip"]);

        await server.SendAsync("places", body).IsProblemAsync(422, "unusableGeometry", "datum=tokyo");

        Assert.Equal((35.681236, 139.767125), (await server.PlacesAsync(body, "datum=tokyo")).Position(0, decimals: 7));
    }

    private static string WithoutId(JsonNode area) => string.Join(
        ' ', area.AsObject().Where(member => member.Key != "id").Select(member => member.Value?.ToJsonString()));

    private sealed record Case(string Code, string[] Spellings, double[][] Positions);
}
