using JmaVil.Grib;

namespace JmaVil.Tests.Grib;

/// <summary>
/// In the codes, each line is one run: a level, then the digits of the run's length less one, lowest first. The digits are in base
/// 255 - V, and each is written as digit + V + 1.
/// </summary>
public class HandAssembledTests
{
    private const int Columns = 2560;
    private const int Rows = 3360;
    private const int Tokyo = (1478 * Columns) + 1741;

    private static readonly byte[] Dry = HandAssembled.Message(highestLevel: 1,
    [
        0, 21, 12,                  // 2,560 missing: 2,559 is 19, 10 in base 254
        1, 125, 74, 135,            // 8,599,040 with no echo: 123, 72, 133
    ]);

    private static readonly byte[] Shower = HandAssembled.Message(highestLevel: 102,
    [
        1, 149, 211, 111, 104,      // 3,785,420 with no echo: 46, 108, 8, 1 in base 153
        2,
        101,                        // Tokyo Station
        102,
        1, 152, 108,                // 815 with no echo: 49, 5
        3, 107,                     // 5 cells, over the row's end: 4
        0, 243, 210, 155, 104,      // 4,815,357 missing: 140, 107, 52, 1
    ]);

    /// <summary>With the highest level of all, the base is 3, and the codes 253, 254 and 255 are its digits.</summary>
    private static readonly byte[] Hailstorm = HandAssembled.Message(highestLevel: 252,
    [
        1, 255, 255, 254, 254, 255, 254, 255, 255, 253, 253, 254, 253, 254, 255,        // 3,785,418 with no echo
        151,
        152,
        251,
        252, 254,                                                                       // Tokyo Station and the next cell
        1, 255, 254, 255, 255, 254, 254, 253, 253, 255, 254, 253, 253, 253, 253, 254,   // 4,816,176 with no echo
        2,                                                                              // The grid's last cell
    ]);

    [Fact]
    public void A_dry_frame_has_a_missing_first_row_and_no_echo_elsewhere()
    {
        var expected = NoEcho();
        expected.AsSpan(0, Columns).Clear();

        CheckCells(Dry, expected);
    }

    [Fact]
    public void A_shower_has_single_cells_and_a_run_that_crosses_a_rows_end()
    {
        const int nextRow = 1479 * Columns;
        var expected = NoEcho().With(Tokyo - 1, 2, 101, 102).With(nextRow - 2, 3, 3, 3, 3, 3);
        expected.AsSpan(nextRow + 3).Clear();

        CheckCells(Shower, expected);
    }

    [Fact]
    public void A_hailstorm_has_the_highest_level_and_a_run_of_15_digits() =>
        CheckCells(Hailstorm, NoEcho().With(Tokyo - 3, 151, 152, 251, 252, 252).With((Rows * Columns) - 1, 2));

    [Fact]
    public void The_header_and_the_levels_values_are_those_of_the_sheet()
    {
        var time = new DateTime(2005, 4, 7, 23, 20, 0, DateTimeKind.Utc);
        int[] levels = [0, 1, 2, 3, 101, 102, 151, 152, 251, 252];

        var message = GribMessage.Parse(Dry);

        var field = Assert.Single(message.Fields);
        var product = field.Product;
        Assert.Equal((34, time), (message.Identification.Centre, message.Identification.ReferenceTime));
        Assert.Equal((50008, 15, 3, -10), (product.Template, product.Category, product.Number, product.ForecastTime));
        Assert.Equal((time, 10), (product.Period.End, product.Period.Length));
        Assert.Equal((Rows, Columns), (field.Grid.Rows, field.Grid.Columns));
        Assert.Equal((63_781_370, 63_567_523), (field.Grid.MajorAxis, field.Grid.MinorAxis));
        Assert.Equal((20_004_167, 149_993_750), (field.Grid.LastLatitude, field.Grid.LastLongitude));
        Assert.Equal(new GridGeometry(North: 48, West: 118, LatitudeStep: 1.0 / 120, LongitudeStep: 1.0 / 80), field.Grid.GetGeometry());
        Assert.Equal([null, 0, 0.25, 0.75, 49.75, 50.5, 99.5, 101, 299, 301], levels.Select(field.Table.ValueOf));
    }

    [Fact]
    public async Task An_upload_gives_its_values_at_their_meshes_and_each_radars_status()
    {
        await using var server = await TestServer.WithFramesAsync(Shower);

        var points = await server.PostAsync("v1/vil/points", "mesh\n53394519\n53394610\n53394611\n53394612\n53394601");
        var radars = (await server.GetAsync("v1/vil/radars?time=2005-04-07T23:20Z"))["radars"];

        Assert.Equal(["noEcho", "echo", "echo", "echo", "missing"], points["points"].Each<string>("state"));
        Assert.Equal([0, 0.25, 49.75, 50.5, null], points["points"].Each<double?>("value"));
        Assert.Equal(
            ["kushiro echo", "hakodate noEcho", "sendai noOperation", "tokyo noOperation", "naze-sp echo", "okinawa-sp noEcho"],
            radars.AsArray().Where(radar => (string)radar["status"] != "noMessage").Select(radar => $"{radar["id"]} {radar["status"]}"));
    }

    private static byte[] NoEcho() => [.. Enumerable.Repeat((byte)1, Rows * Columns)];

    /// <summary>The reader must find the cells in the octets, and the writer must make the same octets of the cells.</summary>
    private static void CheckCells(byte[] octets, byte[] cells)
    {
        var message = GribMessage.Parse(octets);
        var field = Assert.Single(message.Fields);
        var packed = GribField.Pack(field.Grid, field.Product, field.Table, cells);

        Assert.Equal(cells.AsSpan(), field.Decode().AsSpan());
        Assert.Equal(octets, new GribMessage(message.Discipline, message.Identification, [packed]).Write());
    }
}
