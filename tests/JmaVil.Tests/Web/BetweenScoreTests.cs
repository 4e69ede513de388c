using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

/// <summary>
/// Scores filled swaths on real storms whose swath is known from five times as many frames. docs/develop/methods.md has the method.
/// </summary>
[Slow]
public class BetweenScoreTests(ITestOutputHelper output)
{
    private const int Rows = 3360, Columns = Made.Columns;

    /// <summary>The constants were chosen on the rows north of this one, which hold half of the cells that were hit.</summary>
    private const int FirstHeldOutRow = 2337;

    private static readonly int[] Thresholds = [10, 20, 30];

    /// <summary>The scores of an interpolation by OpenCV's DIS optical flow.</summary>
    private static readonly Dictionary<string, double[]> Baseline = new()
    {
        ["observed"] = [0.811, 0.775, 0.723],
        ["fast"] = [0.746, 0.699, 0.638],
    };

    /// <summary>Each lays the field down another way, and is its own inverse.</summary>
    private static readonly Dictionary<string, Func<int, int, int>> Turns = new()
    {
        ["as given"] = (row, column) => (row * Columns) + column,
        ["half turn"] = (row, column) => ((Rows - 1 - row) * Columns) + Columns - 1 - column,
        ["mirrored"] = (row, column) => (row * Columns) + Columns - 1 - column,
        ["transposed"] = (row, column) => row < Rows - Columns
            ? (row * Columns) + column
            : ((column + Rows - Columns) * Columns) + row - (Rows - Columns),
    };

    public static MatrixTheoryData<string, string> Runs => new([.. Baseline.Keys], [.. Turns.Keys]);

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task A_filled_swath_scores_as_well_as_optical_flow_whichever_way_the_storms_move(string run, string way)
    {
        var messages = Enumerable.Range(0, 8).Select(n => GribMessage.Parse(File.ReadAllBytes(Needs.Data($"tracks/{run}/{n}.bin"))));
        var truth = GribMessage.Parse(File.ReadAllBytes(Needs.Data($"tracks/{run}.swath"))).Fields[0].Decode();
        await using var server = await TestServer.WithFramesAsync(messages.Select(message =>
            FrameWriter.Write(Product.Vil, message.Identification.ReferenceTime, VilLevels.Table, Turn(message.Fields[0].Decode(), way))));

        var plain = Turn(await LevelsAsync(server, new Highest()), way);
        var filled = Turn(await LevelsAsync(server, FilledSwath.Of(Product.Vil, new Highest())), way);

        foreach (var (threshold, baseline) in Thresholds.Zip(Baseline[run]))
        {
            var (whole, heldOut) = (Score(threshold, 0), Score(threshold, FirstHeldOutRow));
            output.WriteLine($"{run}, {way}, {threshold} kg/m2: whole map {whole}; held-out half {heldOut}");
            Assert.InRange(whole.Filled, baseline - 0.01, 1);
            Assert.InRange(heldOut.Filled, heldOut.Plain + 0.03, 1);
        }

        (double Plain, double Filled, double FalseShareOfAdded) Score(double threshold, int firstRow)
        {
            var level = Level.FirstAtOrAbove(VilLevels.Table, threshold);
            var (hit, seen, found, added) = (0, 0, 0, 0);
            for (var i = firstRow * Columns; i < truth.Length; i++)
            {
                hit += truth[i] >= level ? 1 : 0;
                seen += plain[i] >= level ? 1 : 0;
                added += filled[i] >= level && plain[i] < level ? 1 : 0;
                found += filled[i] >= level && truth[i] >= level ? 1 : 0;
            }

            // The plain swath's frames are among the true swath's, so all of its cells are hits.
            double wrong = seen + added - found;
            return (Math.Round((double)seen / hit, 3), Math.Round(found / (hit + wrong), 3), Math.Round(wrong / added, 2));
        }
    }

    private static async Task<byte[]> LevelsAsync(TestServer server, Measure measure)
    {
        var grids = server.Part<GridReader>();
        var resolved = grids.Resolve(Selection.Of(Product.Vil, TimeRange.Between(null, null), measure));
        using var swath = await grids.OpenAsync(resolved, TestContext.Current.CancellationToken);
        return ((Frame)swath.Value).AllLevels();
    }

    /// <summary>Only the echoes are moved, since the rest plays no part in the score.</summary>
    private static byte[] Turn(byte[] levels, string way)
    {
        var (turn, turned) = (Turns[way], new byte[Grid.OneKilometre.CellCount]);
        Array.Fill(turned, Level.NoEcho);
        for (var at = 0; levels.AsSpan(at).IndexOfAnyExceptInRange(Level.Missing, Level.NoEcho) is var gap and >= 0; at++)
        {
            at += gap;
            turned[turn(at / Columns, at % Columns)] = levels[at];
        }

        return turned;
    }
}
