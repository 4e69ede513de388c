using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>What counts as a storm.</summary>
internal readonly record struct StormRule(double Threshold, double MinAreaKm2);

/// <summary>What a track tells of a storm in one frame. The latitude and longitude are its centroid's.</summary>
internal sealed record Step(DateTime Time, double Latitude, double Longitude, double Max, Cell Peak, int Cells, double AreaKm2);

/// <summary>A storm and the cells that it covers, from the north-west.</summary>
internal sealed record StormCells(Step Step, CellRun[] Runs);

/// <summary>All that tracks keep of a frame: its storms, and where it could see none.</summary>
internal sealed record FrameStorms(FrameEntry Entry, StormCells[] Storms, MissingArea Missing)
{
    public long Bytes => 300 + Missing.Bytes + Storms.Sum(storm => 130 + (12L * storm.Runs.Length));

    public static FrameStorms Find(Frame frame, StormRule rule, CancellationToken cancel)
    {
        var storms = new List<StormCells>();
        var field = RegionField.AtOrAbove(frame, rule.Threshold);
        foreach (var (_, runs, tally) in Storm.Measure(frame, field, rule.MinAreaKm2, frame.Grid.Whole, cancel))
        {
            var (row, column) = CentroidOf(runs);
            var (latitude, longitude) = (frame.Grid.LatitudeAt(row), frame.Grid.LongitudeAt(column));
            var step = new Step(frame.Entry.Time, latitude, longitude, tally.Max!.Value, tally.Peak!.Value, tally.Cells, tally.AreaKm2);
            storms.Add(new StormCells(step, runs));
        }

        return new FrameStorms(frame.Entry, [.. storms], new MissingArea(frame));
    }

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
