using CsCheck;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Runtime.Problems;
using JmaVil.Grib;

namespace JmaVil.Tests.Core;

public class MosaicTests
{
    private const string Time = "2021-07-06T23:30Z";
    private const int Top = (MadeMosaic.TokyoRow - 1) * 160, Left = (MadeMosaic.TokyoColumn - 1) * 160;

    public static TheoryData<string, string> Faults => new()
    {
        { "overlap", "Block 3 of 3 (160 × 160 cells from 36°N 139.5°E) overlaps block 1" },
        { "between", "Block 3 of 3 (40 × 40 cells from 35.833333°N 140.5°E) is off the lattice" },
        { "beyond", "Block 3 of 3 (40 × 40 cells from 36°N 150°E) is off the lattice" },
        { "grain", "Block 3 of 3 (80 × 80 cells from 36°N 140.5°E) is off the lattice" },
        { "time", "Block 3 of 3 (40 × 40 cells from 36°N 140.5°E) has another time than block 1" },
        { "table", "Block 3 of 3 (40 × 40 cells from 36°N 140.5°E) has another level table than block 1" },
    };

    [Fact]
    public void Each_way_of_reading_a_mosaic_equals_its_cells_written_out() => Gen.Int.Holds(12, seed =>
    {
        var ((message, cells), random) = (MadeMosaic.AroundTokyo(Time, seed), new Random(seed));
        var frame = Made.Decode(message);
        byte Plain(int row, int column) => (uint)(row - Top) < 480 && (uint)(column - Left) < 480
            ? cells[((row - Top) * 480) + column - Left]
            : Level.Missing;

        for (var round = 0; round < 40; round++)
        {
            var rows = random.Next(3) switch { 0 => 1, 1 => random.Next(1, 9), _ => random.Next(1, 400) };
            var window = new Window(Top + random.Next(-20, 480), Left + random.Next(-20, 480), rows, random.Next(1, 400));
            var columns = Enumerable.Range(window.FirstColumn, window.Columns).ToList();

            Assert.Equal(Plain(window.FirstRow, window.FirstColumn), frame.LevelAt(new Cell(window.FirstRow, window.FirstColumn)));
            Assert.Equal(
                columns.Select(column => Plain(window.FirstRow, column)),
                frame.Read(window.RunOf(window.FirstRow), new byte[400]).ToArray());
            Assert.Equal(
                columns.Select(column => Enumerable.Range(window.FirstRow, rows).Max(row => Plain(row, column))),
                frame.ReadHighest(window, new byte[400]).ToArray());
        }
    });

    [Fact]
    public void A_wide_tile_from_the_overview_is_the_tile_from_the_cells()
    {
        // With blocks in the grid's four corners, where the rim cuts pixels.
        var blocks = from row in (int[])[0, 36, 83]
                     from column in (int[])[0, 43, 63]
                     select MadeMosaic.Block(row, column, new byte[160 * 160].Scatter(row + column, longestRun: 9000), Time);
        var frame = Made.Decode(MadeMosaic.Message([.. blocks]));
        var (columns, rows) = TileAxis.Of(frame.Grid);
        var tiles = from zoom in Enumerable.Range(0, 6)
                    from size in (int[])[256, 512]
                    from place in new[] { (47.9, 118.1), (35.7, 139.7), (20.1, 149.9) }
                    let parts = Pictures.Locate(place.Item1, place.Item2, zoom).Tile.Split('/')
                    select TileAddress.Parse(parts[0], parts[1], parts[2]) with { Size = size };

        foreach (var tile in tiles.Distinct())
        {
            using var sample = TileSample.Take(frame.Classes, tile, Resampling.Max);
            using var fromCells = TileSample.Take(
                frame.ReadHighest, columns.Divide(tile.Zoom, tile.X, tile.Size, Resampling.Max),
                rows.Divide(tile.Zoom, tile.Y, tile.Size, Resampling.Max));

            Assert.True(fromCells.ToPixels().AsSpan().SequenceEqual(sample.ToPixels()), $"{tile}");
        }
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_block_that_does_not_fit_is_refused_by_its_number(string fault, string words)
    {
        var coarse = new byte[40 * 40];
        var third = fault switch
        {
            "overlap" => MadeMosaic.Block(36, 43, new byte[160 * 160], Time),
            "between" => MadeMosaic.Block(36.5, 45, coarse, Time),
            "beyond" => MadeMosaic.Block(36, 64, coarse, Time),
            "grain" => MadeMosaic.Block(36, 45, new byte[80 * 80], Time),
            "time" => MadeMosaic.Block(36, 45, coarse, "2021-07-06T23:35Z"),
            _ => MadeMosaic.Block(36, 45, coarse, Time, new LevelTable(1, [0, 5])),
        };
        var message = MadeMosaic.Message(MadeMosaic.Block(36, 43, coarse, Time), MadeMosaic.Block(36, 44, coarse, Time), third);

        var problem = Assert.Throws<ProblemException>(() => FrameMessage.Read(message));

        Assert.Equal(ProblemCode.DamagedMessage, problem.Code);
        Assert.StartsWith(words, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 206, 50008, "soil water index")]
    [InlineData(1, 208, 50008, "landslide risk")]
    [InlineData(193, 0, 50008, "tornado nowcast")]
    [InlineData(193, 1, 50008, "lightning nowcast")]
    [InlineData(1, 200, 50009, "precipitation forecast")]
    [InlineData(1, 203, 50011, "on another grid")]
    public void JMAs_other_files_are_refused_by_what_they_are(int category, int number, int template, string name)
    {
        var field = MadeMosaic.Block(0, 0, new byte[200 * 200], Time);
        var header = field.Product with { Category = category, Number = number, Template = template };

        var problem = Assert.Throws<ProblemException>(
            () => FrameMessage.Read(MadeMosaic.Message(GribField.Pack(field.Grid, header, field.Table, field.Decode()))));

        Assert.Equal(ProblemCode.NothingUsable, problem.Code);
        Assert.Contains(name, problem.Message, StringComparison.Ordinal);
    }
}
