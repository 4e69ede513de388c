using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using JmaVil.Tests.Web;
using static JmaVil.Tests.Web.PlaceRequests;

namespace JmaVil.Tests.Interop;

/// <summary>Files of places that GDAL and spreadsheet libraries wrote, and the remedies that errors give for them.</summary>
public sealed class PlaceFormatTests(SharedServer shared) : IDisposable
{
    private const string Sites = "code,名称,緯度,経度,金額\n007,本社,35.681236,139.767125,120000000\n008,髙井戸①,35.675,139.6125,8.5\n009,未測量,,,1\n";

    private const string WithHole = "((139 35,140 35,140 36,139 36,139 35),(139.2 35.2,139.2 35.4,139.4 35.3,139.2 35.2))";

    private const string Areas = $"""
        code,名称,金額,WKT
        007,甲地区,1,"MULTIPOLYGON({WithHole},((141 36,141.3 36,141 36.3,141 36)))"
        008,細道,2,"POLYGON((139.7 35.68,139.8 35.68,139.8 35.6802,139.7 35.68))"
        """;

    private const string Lines = "code,名称,金額,WKT\n007,甲線,1,\"MULTILINESTRING Z((139.7 35.68 1,139.8 35.68 2),(139 35 1,139.1 35.2 1))\"\n";

    private const string WriteWorkbooks = """
        import csv, openpyxl, xlsxwriter, xlwt
        def cell(text):
            return float(text) if text[:1] in list('123456789') else text or None
        rows = [['一覧'], []] + [[cell(text) for text in row] for row in csv.reader(open('in.csv', encoding='utf-8'))]
        a, b, c = openpyxl.Workbook(), xlsxwriter.Workbook('b.xlsx'), xlwt.Workbook()
        sheets = a.create_sheet(), b.add_worksheet(), c.add_sheet('拠点')
        for y, row in enumerate(rows):
            sheets[0].append(row)
            for x, value in enumerate(row):
                sheets[1].write(y, x, value), sheets[2].write(y, x, value)
        a.save('a.xlsx'), b.close(), c.save('c.xls')
        """;

    private const string WriteCells = """
        import datetime, xlsxwriter
        book = xlsxwriter.Workbook('cells.xlsx')
        book.add_worksheet('表紙').write_row(0, 0, ['緯度', '経度'])
        sheet, other = book.add_worksheet('拠点'), book.add_worksheet('倉庫')
        sheet.write_row(0, 0, ['名称', '緯度', '経度', '番号', '始期', '和暦', '時刻', '可否', '率'])
        sheet.write_row(1, 0, ['甲', 35.675, 139.7625, None, None, None, None, True, 0.1 + 0.2, '欄外'])
        for x, value, style in (3, 7, '000'), (4, 45383, 14), (5, 45383, 57), (6, 45383.5, 'yyyy/m/d h:mm'):
            sheet.write(1, x, value, book.add_format({'num_format': style}))
        sheet.write(2, 0, '乙'), sheet.write_formula(2, 1, '=NA()', None, '#N/A'), sheet.write_formula(2, 2, '=139+0.5', None, 139.5)
        other.write_row(0, 0, ['名称', 'mesh']), other.write_row(1, 0, ['丙', 53394611])
        book.close()
        """;

    private readonly TestServer server = shared.Server;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [Slow]
    [InlineData(Sites)]
    [InlineData(Areas)]
    [InlineData(Lines)]
    public async Task The_same_places_give_the_same_answers_in_every_format(string csv)
    {
        const string read = "in.csv -a_srs EPSG:4326 -oo X_POSSIBLE_NAMES=経度 -oo Y_POSSIBLE_NAMES=緯度 -oo KEEP_GEOM_COLUMNS=NO";
        scratch.Write("in.csv", csv);
        await Child.RunAsync(await Needs.PythonAsync("openpyxl", "xlsxwriter", "xlwt"), ["-c", WriteWorkbooks], scratch.Path);
        await RunAsync(
            $"ogr2ogr d.geojson {read} && ogr2ogr e.shp.zip d.geojson -lco ENCODING=CP932 && " +
            "ogr2ogr f.shp.zip d.geojson -lco ENCODING=UTF-8 && " +
            "ogr2ogr -f KML g.kml d.geojson && ogr2ogr -f LIBKML h.kmz d.geojson && ogr2ogr i.xlsx in.csv");
        string[] files = ["a.xlsx", "b.xlsx", "c.xls", "d.geojson", "e.shp.zip", "f.shp.zip", "g.kml", "h.kmz", "i.xlsx"];
        byte[][] bodies =
        [
            Cp932.GetBytes($"一覧\r\n\r\n{csv.ReplaceLineEndings("\r\n")}"),
            Encoding.Unicode.GetBytes(Regex.Replace(csv, "(\"[^\"]*\")|,", field => field.Groups[1].Success ? field.Value : "\t")),
            .. files.Select(file => File.ReadAllBytes(scratch[file])),
        ];

        string[] routes = ["vil/stats?idProperty=code", "intensity/stats?radiusKm=5", "vil/episodes?threshold=1&idProperty=code"];
        foreach (var route in csv == Sites ? [.. routes, "intensity/points"] : routes)
        {
            var expected = await (await server.SendAsync(route, Utf8(csv))).JsonAsync(HttpStatusCode.OK);
            foreach (var body in bodies)
            {
                var answer = await (await server.SendAsync(route, body)).JsonAsync(HttpStatusCode.OK);

                // A KMZ's first file links to the others, which is said.
                if (body == bodies[^2])
                {
                    answer.AsObject().Remove("warnings");
                    answer.AsObject().Remove("warningDetails");
                }

                answer.Is(expected.ToJsonString());
            }
        }
    }

    [Fact]
    [Slow]
    public async Task A_workbooks_cells_come_back_as_they_were_typed_and_its_other_sheets_are_named()
    {
        await Child.RunAsync(await Needs.PythonAsync("xlsxwriter"), ["-c", WriteCells], scratch.Path);
        var body = File.ReadAllBytes(scratch["cells.xlsx"]);

        var lines = await server.CsvLinesAsync("vil/points.csv?sheet=拠点", body);
        var places = await server.PlacesAsync(body);

        Assert.StartsWith("名称,緯度,経度,番号,始期,和暦,時刻,可否,率,,time,", lines[0], StringComparison.Ordinal);
        Assert.StartsWith(
            "甲,35.675,139.7625,007,2024-04-01,2024-04-01,2024-04-01 12:00:00,TRUE,0.3,欄外,", lines[1], StringComparison.Ordinal);
        Assert.Contains(",echo,89.5,", lines[1], StringComparison.Ordinal);
        Assert.Matches("^乙,#N/A,139.5,.*noPosition.*Row 3: 緯度 '#N/A'", lines[2]);
        Assert.Equal("Only the sheet '拠点' was read. Choose another with sheet: '倉庫'.", places.Warnings());
        Assert.Equal(["丙"], (await server.PlacesAsync(body, "sheet=倉庫")).Properties("name"));
        await server.SendAsync("places?sheet=店", body).IsProblemAsync(400, "invalidParameter", "Use one of '表紙', '拠点', '倉庫'");
    }

    [Fact]
    [Slow]
    public async Task A_workbooks_midnight_is_a_date_unless_its_format_shows_a_time()
    {
        const string script = """
            import xlsxwriter
            book = xlsxwriter.Workbook('dates.xlsx')
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ['mesh', 'when'])
            cells = [(45398, 14), (45398, '[$-411]ggge"年"m"月"d"日 hs"'), (45398, 22), (45398, 'm/d h:mm'), (45398.3541666, 14)]
            for y, (value, style) in enumerate(cells, 1):
                sheet.write(y, 0, 5339), sheet.write(y, 1, value, book.add_format({'num_format': style}))
            book.close()
            """;
        await Child.RunAsync(await Needs.PythonAsync("xlsxwriter"), ["-c", script], scratch.Path);

        var lines = await server.CsvLinesAsync("vil/points.csv", File.ReadAllBytes(scratch["dates.xlsx"]));

        Assert.Equal(
            ["2024-04-16", "2024-04-16", "2024-04-16 00:00:00", "2024-04-16 00:00:00", "2024-04-16 08:30:00"],
            lines[1..].Select(line => line.Split(',')[1]));
    }

    [Fact]
    [Slow]
    public async Task A_number_whose_format_shows_it_as_an_angle_is_that_angle_and_a_sheet_with_late_positions_is_named()
    {
        const string script = """
            import xlsxwriter
            book = xlsxwriter.Workbook('angles.xlsx')
            first, late = book.add_worksheet('a'), book.add_worksheet('b')
            for sheet in first, late:
                sheet.write_row(0, 0, ['緯度', '経度', '名称'])
            first.write(1, 0, 354052, book.add_format({'num_format': '##"°"##"′"##"″"'}))
            first.write(1, 1, 139.4602, book.add_format({'num_format': '0"度".00"分"00"秒"'}))
            late.write_column(1, 2, ['未測量'] * 400)
            late.write_row(401, 0, [35.5, 139.5, '甲'])
            book.close()
            """;
        await Child.RunAsync(await Needs.PythonAsync("xlsxwriter"), ["-c", script], scratch.Path);

        var places = await server.PlacesAsync(File.ReadAllBytes(scratch["angles.xlsx"]));

        Assert.Equal((35.681111, 139.767222), places.Position(0));
        Assert.Equal("Only the sheet 'a' was read. Choose another with sheet: 'b'.", places.Warnings());
    }

    /// <summary>Each file is made from two places in WGS 84, and must give them back after the command in its error.</summary>
    [Theory]
    [Slow]
    [InlineData("in.geojson", "ogr2ogr -t_srs EPSG:3832 in.geojson a.geojson")]
    [InlineData("in.geojson", "ogr2ogr -t_srs EPSG:6677 b.geojson a.geojson && grep -v '\"crs\"' b.geojson > in.geojson")]
    [InlineData("in.shp", "ogr2ogr -t_srs EPSG:3832 -lco ENCODING=CP932 in.shp a.geojson && rm in.cpg")]
    [InlineData("in.shp", "ogr2ogr -t_srs EPSG:6677 -lco ENCODING=UTF-8 in.shp a.geojson && rm in.cpg in.prj")]
    [InlineData("in.csv", "ogr2ogr -t_srs EPSG:6677 -lco GEOMETRY=AS_WKT in.csv a.geojson")]
    [InlineData("in.csv", "ogr2ogr -t_srs EPSG:6677 -lco GEOMETRY=AS_YX b.csv a.geojson && " +
        "sed '1s/.*/X座標,Y座標,名称/' b.csv > in.csv")]
    [InlineData("in.gpkg", "ogr2ogr -nln a -fid 0 in.gpkg a.geojson && ogr2ogr -update -t_srs EPSG:6677 -nln b -fid 1 in.gpkg a.geojson")]
    [InlineData("in.xml", "ogr2ogr -nln a -fid 0 b.gpkg a.geojson && ogr2ogr -update -nln b -fid 1 b.gpkg a.geojson && " +
        "ogr2ogr -f GML in.xml b.gpkg")]
    [InlineData("in.fgb", "ogr2ogr -lco SPATIAL_INDEX=NO in.fgb a.geojson")]
    [InlineData("in.topojson", "cp a.topojson in.topojson")]
    public async Task The_command_in_an_error_converts_the_whole_file_and_keeps_its_names(string file, string make)
    {
        static string Point(string name, string position) =>
            $$"""{"type": "Point", "coordinates": [{{position}}], "properties": {"名称": "{{name}}"} }""";
        string[] points = [Point("本社", "139.76712, 35.68124"), Point("支店", "140.1, 36.1")];
        var features = points.Select(
            point => $$"""{"type": "Feature", "geometry": {{point}}, {{point[point.IndexOf("\"prop", StringComparison.Ordinal)..]}}""");
        var layers = points.Select((point, index) => $$""" "layer{{index}}": {"type": "GeometryCollection", "geometries": [{{point}}]}""");
        scratch.Write("a.geojson", $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', features)}}]}""");
        scratch.Write("a.topojson", $$"""{"type": "Topology", "arcs": [], "objects": { {{string.Join(',', layers)}} } }""");
        await RunAsync(make);
        var body = file == "in.shp"
            ? MadeLists.Zip([.. Directory.GetFiles(scratch.Path, "in.*").Select(path => (Path.GetFileName(path), File.ReadAllBytes(path)))])
            : File.ReadAllBytes(scratch[file]);

        using var refusal = await server.SendAsync("places", body);
        var detail = (string)JsonNode.Parse(await refusal.Content.ReadAsStringAsync())["detail"];
        var command = Regex.Match(detail, $@"ogr2ogr .* (out\.\w+) {file}$");
        Assert.True(command.Success, detail);
        await RunAsync(command.Value.Replace("CODE ", "6677 ", StringComparison.Ordinal));
        var places = await server.PlacesAsync(File.ReadAllBytes(scratch[command.Groups[1].Value]));

        Assert.Equal(["本社", "支店"], places.Properties("name"));
        Assert.Equal(((35.68124, 139.76712), (36.1, 140.1)), (places.Position(0, decimals: 5), places.Position(1, decimals: 5)));
    }

    [Fact]
    [Slow]
    public async Task A_file_on_the_Tokyo_datum_is_refused_and_its_remedy_ends_where_GDAL_does()
    {
        const string list = "名称,緯度,経度,測地系\n本社,35.677996,139.770358,日本測地系\n";
        scratch.Write("in.csv", list);
        await RunAsync("ogr2ogr -a_srs EPSG:4301 -oo X_POSSIBLE_NAMES=経度 -oo Y_POSSIBLE_NAMES=緯度 a.geojson in.csv && " +
            "ogr2ogr -lco ENCODING=CP932 a.shp.zip a.geojson && ogr2ogr -t_srs EPSG:4326 world.geojson a.geojson");
        byte[][] bodies =
        [
            Cp932.GetBytes(list), Cp932.GetBytes("名称,緯度(日本測地系),経度(日本測地系)\n本社,35.677996,139.770358"),
            Utf8("名称,旧測地系,\n,緯度,経度\n本社,35度40分40.7856秒,139度46分13.2888秒"), Utf8("name,lat,lon,crs\n本社,35.677996,139.770358,EPSG:4301"),
            MadeLists.Workbook(list.Split('\n').Select(line => line.Split(','))),
            File.ReadAllBytes(scratch["a.geojson"]), File.ReadAllBytes(scratch["a.shp.zip"]),
        ];
        var expected = (await server.PlacesAsync(File.ReadAllBytes(scratch["world.geojson"]))).Position(0, decimals: 5);

        foreach (var body in bodies)
        {
            var problem = await server.SendAsync("places", body).IsProblemAsync(422, "unusableGeometry", "old Tokyo datum");
            var places = await server.PlacesAsync(body, Regex.Match((string)problem["detail"], @"\w+=\w+").Value);

            Assert.Equal(("本社", expected), (places.Properties("name")[0], places.Position(0, decimals: 5)));
            Assert.Contains("1 of the places were moved", places.Warnings(), StringComparison.Ordinal);
        }

        var mixed = await server.PlacesAsync(Utf8($"{list}支店,36.1,140.1,世界測地系"), "datum=tokyo");
        Assert.Equal(((35.68124, 139.76712), (36.1, 140.1)), (mixed.Position(0, decimals: 5), mixed.Position(1)));
    }

    private Task<string> RunAsync(string command)
    {
        Needs.Program("ogr2ogr");
        return Child.RunAsync(Needs.Program("bash"), ["-c", command], scratch.Path);
    }
}
