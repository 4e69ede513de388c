using CsCheck;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Tests.Core;

/// <summary>Constructed cores near Tokyo, where a cell is 1.131 km wide and 0.925 km high, in frames 10 minutes apart.</summary>
public class PassageTests
{
    private const byte Hail = 102, ThirtyKg = 62;

    private static readonly Grid Grid = Grid.OneKilometre;
    private static readonly Window Scene = new Window(Made.TokyoRow, Made.TokyoColumn, 1, 1).Widen(90);
    private static readonly Gen<double> Heading = Gen.Int[0, 3599].Select(tenths => double.DegreesToRadians(tenths / 10.0));

    private readonly byte[] before = new byte[Grid.CellCount], after = new byte[Grid.CellCount], swath = new byte[Grid.CellCount];

    [Fact]
    [Slow]
    public void A_core_at_any_heading_and_speed_leaves_an_unbroken_band_and_nothing_beside_it() =>
        Gen.Select(Heading, Gen.Int[0, 160], Gen.Int[16, 90], Gen.Bool, Gen.Int[1, 2]).Holds(300, each =>
        {
            var (heading, kmh, tenthsOfRadius, hasSkirt, periods) = each;
            var (radius, km) = (tenthsOfRadius / 10.0, kmh * periods / 6.0);
            Clear();
            PaintCore(before, heading, 0, radius, Hail, hasSkirt);
            PaintCore(after, heading, km, radius, Hail, hasSkirt);

            Fill(10 * periods);

            for (var along = 0.0; along <= km; along += 0.25)
            {
                Assert.InRange(swath[Grid.IndexOf(CellAt(heading, along))], ThirtyKg, Hail);
            }

            Assert.All(CellsWhere(at => swath[at] >= ThirtyKg), cell =>
                Assert.InRange(KmFrom(heading, Math.Clamp(KmAlong(heading, cell), 0, km), cell), 0, radius + 1.5));
        });

    [Fact]
    public void A_still_storm_gives_the_plain_swath() => Gen.Select(Gen.Int, Gen.Int[1, 30], Gen.Int[0, 20]).Holds(60, each =>
    {
        var (random, cores, growth) = (new Random(each.Item1), each.Item2, each.Item3);
        Clear();
        for (var core = 0; core < cores; core++)
        {
            var (heading, km, radius, level) = (random.NextDouble() * 7, random.Next(50), 1 + random.Next(8), random.Next(30, 150));
            PaintCore(before, heading, km, radius, (byte)level, hasSkirt: true);
            PaintCore(after, heading, km, radius, (byte)(level + growth), hasSkirt: true);
        }

        Assert.Equal(0, Fill());
    });

    [Fact]
    public void A_storm_that_ends_is_not_joined_to_one_that_begins_out_of_reach() =>
        Gen.Select(Heading, Gen.Int[34, 70], Gen.Int[2, 8]).Holds(100, each =>
        {
            var (heading, km, radius) = each;
            Clear();
            PaintCore(before, heading, 0, radius, Hail, hasSkirt: false);
            PaintCore(after, heading, km, radius, Hail, hasSkirt: false);

            Assert.Equal(0, Fill());
        });

    [Fact]
    public void A_new_storm_is_not_joined_to_its_likeness_that_stays() =>
        Gen.Select(Heading, Gen.Int[14, 27], Gen.Int[2, 5]).Holds(100, each =>
        {
            var (heading, km, radius) = each;
            Clear();
            PaintCore(before, heading, 0, radius, Hail, hasSkirt: false);
            PaintCore(after, heading, 0, radius, Hail, hasSkirt: false);
            PaintCore(after, heading, km, radius, Hail, hasSkirt: false);

            Assert.Equal(0, Fill());
        });

    [Fact]
    public void Cores_that_pass_each_other_each_leave_their_own_band() => Gen.Select(Heading, Gen.Int[10, 24]).Holds(60, each =>
    {
        var (heading, km) = each;
        Clear();
        PaintCore(before, heading, 25, radius: 7, Hail, hasSkirt: false);
        PaintCore(after, heading, 25 + km, radius: 7, Hail, hasSkirt: false);
        PaintCore(before, heading, -25, radius: 3, level: 70, hasSkirt: false);
        PaintCore(after, heading, -25 - km, radius: 3, level: 70, hasSkirt: false);

        Fill();

        int LevelAt(double along) => swath[Grid.IndexOf(CellAt(heading, along))];
        Assert.Equal((Hail, Level.NoEcho, 70), (LevelAt(25 + (km / 2.0)), LevelAt(0), LevelAt(-25 - (km / 2.0))));
    });

    [Fact]
    public void In_noise_up_to_the_rim_no_cell_falls_or_passes_the_highest_and_the_missing_stay_missing() => Gen.Int.Holds(2, seed =>
    {
        Clear();
        var noise = new byte[40 * Grid.Columns].Scatter(seed, highest: 150);
        foreach (var first in (int[])[0, Grid.CellCount - noise.Length])
        {
            noise.CopyTo(before, first);
            noise.AsSpan(Grid.Columns + 7).CopyTo(after.AsSpan(first));
        }

        Fill();

        var (raised, wrong) = (0, 0);
        for (var i = 0; i < swath.Length; i++)
        {
            var plain = Math.Max(before[i], after[i]);
            raised += swath[i] > plain ? 1 : 0;
            wrong += swath[i] < plain || swath[i] > (plain == Level.Missing ? Level.Missing : 150) ? 1 : 0;
        }

        Assert.Equal((true, 0), (raised > 1000, wrong));
    });

    private static List<Cell> CellsWhere(Func<int, bool> holds)
    {
        var cells = new List<Cell>();
        for (var row = Scene.FirstRow; row < Scene.EndRow; row++)
        {
            for (var column = Scene.FirstColumn; column < Scene.EndColumn; column++)
            {
                if (holds((row * Made.Columns) + column))
                {
                    cells.Add(new Cell(row, column));
                }
            }
        }

        return cells;
    }

    private static Cell CellAt(double heading, double km) => new(
        Made.TokyoRow - (int)Math.Round(km * Math.Cos(heading) / 0.925),
        Made.TokyoColumn + (int)Math.Round(km * Math.Sin(heading) / 1.131));

    private static double KmAlong(double heading, Cell cell) =>
        ((Made.TokyoRow - cell.Row) * 0.925 * Math.Cos(heading)) + ((cell.Column - Made.TokyoColumn) * 1.131 * Math.Sin(heading));

    private static double KmFrom(double heading, double km, Cell cell) => double.Hypot(
        ((Made.TokyoRow - cell.Row) * 0.925) - (km * Math.Cos(heading)),
        ((cell.Column - Made.TokyoColumn) * 1.131) - (km * Math.Sin(heading)));

    /// <summary>A disc so far from Tokyo on a heading. A skirt is 5 km of echo around it that fades from 10 kg/m².</summary>
    private static void PaintCore(byte[] levels, double heading, double km, double radius, byte level, bool hasSkirt)
    {
        var (row, column) = CellAt(heading, km);
        for (var i = 0; i < 33 * 33; i++)
        {
            var cell = new Cell(row - 16 + (i / 33), column - 16 + (i % 33));
            var outside = KmFrom(heading, km, cell) - radius;
            var painted = outside <= 0 ? level : hasSkirt ? 22 - (4 * outside) : 0;
            levels[Grid.IndexOf(cell)] = (byte)Math.Max(levels[Grid.IndexOf(cell)], painted);
        }
    }

    private static Frame FrameOf(byte[] levels, int minutes)
    {
        var time = Made.Time("2020-01-01T00:00Z").AddMinutes(minutes);
        return new Frame(
            new FrameEntry(Product.Vil, time, time.AddMinutes(-10), "0", Max: null), VilLevels.Table,
            new LevelGrid(Lattice.Of(Grid), levels, spare: null));
    }

    private void Clear()
    {
        Array.Fill(before, Level.NoEcho);
        Array.Fill(after, Level.NoEcho);
    }

    /// <summary>
    /// Makes the filled swath of the two frames, and counts the cells of the scene that are higher than in the plain one.
    /// </summary>
    private int Fill(int minutes = 10)
    {
        before.CopyTo(swath, 0);
        Maximum.Raise(swath, after);
        Passage.Between(FrameOf(before, 0), FrameOf(after, minutes), TestContext.Current.CancellationToken)
            .Raise(FrameOf(swath, minutes).Levels);
        return CellsWhere(at => swath[at] != Math.Max(before[at], after[at])).Count;
    }
}
