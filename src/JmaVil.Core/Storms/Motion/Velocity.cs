using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Motion;

/// <summary>A motion over the ground, in km/h.</summary>
internal readonly record struct Velocity(double East, double North)
{
    /// <summary>The length of a degree of latitude at 35°N, which is right to 0.25 % all over the grid.</summary>
    public const double KmPerDegree = 110.94;

    public double Speed => double.Hypot(East, North);

    /// <summary>The direction of travel, in degrees clockwise from north.</summary>
    public double Bearing => (double.RadiansToDegrees(Math.Atan2(East, North)) + 360) % 360;

    public static Velocity Of(Shift shift, Grid grid, int row, TimeSpan elapsed)
    {
        var (cellWidth, cellHeight) = CellKm(grid, row);
        return new Velocity(shift.Columns * cellWidth / elapsed.TotalHours, -shift.Rows * cellHeight / elapsed.TotalHours);
    }

    public static Velocity MeanOf(IReadOnlyCollection<(Velocity Velocity, double Weight)> parts)
    {
        var total = parts.Sum(part => part.Weight);
        return new Velocity(
            parts.Sum(part => part.Velocity.East * part.Weight) / total, parts.Sum(part => part.Velocity.North * part.Weight) / total);
    }

    /// <summary>How far something that starts in a row moves at this velocity.</summary>
    public Shift ShiftOver(TimeSpan elapsed, Grid grid, int row)
    {
        var (cellWidth, cellHeight) = CellKm(grid, row);
        return elapsed.TotalHours * new Shift(-North / cellHeight, East / cellWidth);
    }

    private static (double Width, double Height) CellKm(Grid grid, int row)
    {
        var height = KmPerDegree / grid.RowsPerDegree;
        return (Grs80.CellAreasOf(grid)[row] / height, height);
    }
}
