using JmaVil.Core.Frames;
using JmaVil.Core.Grids;
using JmaVil.Core.Storms;

namespace JmaVil.Core.Tracks;

/// <summary>What a track tells of a storm in one frame. The latitude and longitude are its centroid's.</summary>
internal sealed record Step(DateTime Time, double Latitude, double Longitude, double Max, Cell Peak, int Cells, double AreaKm2);

/// <summary>A storm and the cells that it covers, from the north-west.</summary>
internal sealed record Footprint(Step Step, CellRun[] Runs)
{
    public static Footprint[] FindAll(Frame frame, StormRule rule, CancellationToken cancel) =>
    [
        .. Storm.Measure(new StormField(frame, rule.Threshold), rule.MinAreaKm2, frame.Grid.Whole, cancel).Select(storm =>
        {
            var (tally, (row, column)) = (storm.Tally, CentroidOf(storm.Runs));
            var (latitude, longitude) = (frame.Grid.LatitudeAt(row), frame.Grid.LongitudeAt(column));
            var step = new Step(frame.Entry.Time, latitude, longitude, tally.Max!.Value, tally.Peak!.Value, tally.Cells, tally.AreaKm2);
            return new Footprint(step, storm.Runs);
        }),
    ];

    private static (double Row, double Column) CentroidOf(CellRun[] runs)
    {
        double cells = 0, rows = 0, columns = 0;
        foreach (var run in runs)
        {
            cells += run.Length;
            rows += run.Length * (run.Row + 0.5);
            columns += run.Length * (run.FirstColumn + (run.Length / 2.0));
        }

        return (rows / cells, columns / cells);
    }
}

/// <summary>What counts as a storm.</summary>
internal readonly record struct StormRule(double Threshold, double MinAreaKm2);
