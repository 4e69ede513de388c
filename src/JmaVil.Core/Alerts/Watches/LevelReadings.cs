using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The readings of a watch on a plain threshold. They compare levels, and keep nothing from frame to frame.</summary>
internal sealed class LevelReadings(WatchedCells cells, double threshold, Frame frame) : PlaceReadings(cells, frame.Entry)
{
    private readonly byte[] scratch = new byte[frame.Grid.Columns];
    private readonly int firstHitLevel = Level.FirstAtOrAbove(frame.Table, threshold);

    public override (bool IsHit, bool IsBlind) Judge(int place)
    {
        var level = Cells.PeakOf(place, frame, scratch).Level;
        return (level >= firstHitLevel, level == Level.Missing);
    }

    public override PlacePeak PeakOf(int place)
    {
        var (level, cell) = Cells.PeakOf(place, frame, scratch);
        return new PlacePeak(frame.Table.ValueOf(level) ?? double.NaN, cell);
    }

    public override bool IsSeen(int place, Cell cell) => frame.LevelAt(cell) != Level.Missing;
}
