using CsCheck;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Core;

public class GridTests
{
    private static readonly Grid Grid = Grid.OneKilometre;

    [Fact]
    public void A_cell_owns_its_south_and_west_edges_at_every_short_decimal()
    {
        for (var fortieths = 0; fortieths < 28 * 40; fortieths++)
        {
            Assert.Equal(3359 - (3 * fortieths), Grid.CellAt(new Position(20 + (fortieths * 0.025m), 130))?.Row);
        }

        for (var column = 0; column < 2560; column++)
        {
            Assert.Equal(column, Grid.CellAt(new Position(30, 118 + (column * 0.0125m)))?.Column);
        }
    }

    [Fact]
    public void The_north_and_east_rims_are_in_the_grid_and_a_hair_beyond_is_not()
    {
        Assert.Equal(new Cell(0, 2559), Grid.CellAt(new Position(48, 150)));
        Assert.Null(Grid.CellAt(new Position(48.0000000000000000001m, 150)));
        Assert.Null(Grid.CellAt(new Position(30, 117.9999999999999999999m)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_mesh_code_leads_back_to_its_cell(int across)
    {
        var grid = across == 1 ? Grid : Grid.QuarterKilometre;

        Gen.Select(Gen.Int[0, grid.Rows - 1], Gen.Int[0, grid.Columns - 1], (row, column) => new Cell(row, column))
            .Holds(2000, cell => Assert.Equal(cell, grid.CellAt(MeshCode.Parse(MeshCode.Of(grid, cell)).Centre)));
    }

    /// <summary>The south-west corners and the heights are in seconds of arc.</summary>
    [Theory]
    [InlineData("5339", 127_200, 500_400, 2400)]
    [InlineData("533946", 128_400, 503_100, 300)]
    [InlineData("５３３９-４６-１１", 128_430, 503_145, 30)]
    [InlineData("533946112", 128_430, 503_167.5, 15)]
    [InlineData("5339461123", 128_437.5, 503_167.5, 7.5)]
    [InlineData("53394611234", 128_441.25, 503_173.125, 3.75)]
    public void A_mesh_of_any_size_has_the_edges_of_JIS_X_0410(string code, double south, double west, double height)
    {
        var box = MeshCode.Parse(code).Box;

        Assert.Equal(
            [west, south, west + (1.5 * height), south + height],
            new[] { box.West, box.South, box.East, box.North }.Select(degrees => (double)Math.Round(degrees * 3600, 9)));
    }

    [Fact]
    public void Every_whole_minute_lies_on_the_south_edge_of_a_cell()
    {
        for (var minutes = 0; minutes < 28 * 60; minutes++)
        {
            var position = Position.Parse($"{20 + (minutes / 60)}°{minutes % 60}′", "130", mesh: null);

            Assert.Equal(3359 - (2 * minutes), Grid.CellAt(position)?.Row);
        }
    }

    [Fact]
    public void The_edges_of_a_window_asked_as_a_box_give_that_window() =>
        Gen.Select(Gen.Int[0, 3300], Gen.Int[0, 2500], Gen.Int[1, 60], Gen.Int[1, 60], (a, b, c, d) => new Window(a, b, c, d))
            .Holds(2000, window => Assert.Equal(window, Grid.WindowOver(Box.Parse(string.Join(',', Grid.EdgesOf(window))))));

    [Theory]
    [InlineData(2, 0.25, 0, 0.5)]
    [InlineData(101, 49.75, 49.5, 50.0)]
    [InlineData(102, 50.5, 50, 51.0)]
    [InlineData(151, 99.5, 99, 100.0)]
    [InlineData(152, 101, 100, 102.0)]
    [InlineData(251, 299, 298, 300.0)]
    [InlineData(252, 301, 300, null)]
    public void The_VIL_classes_are_those_of_JMAs_format_sheet(int level, double value, double lower, double? upper)
    {
        Assert.Equal(value, VilLevels.Table.ValueOf(level));
        Assert.Equal((lower, upper), VilLevels.ClassOf(level));
        Assert.Equal(level, VilLevels.LevelOf(lower));
    }
}
