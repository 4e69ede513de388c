using JmaVil.Core.Grids;

namespace JmaVil.Core.Tracks;

/// <summary>A motion over the ground, in km/h.</summary>
internal readonly record struct Velocity(double East, double North)
{
    /// <summary>Along a meridian at 35°N. It is within 0.25 % of that all over the grid.</summary>
    public const double KmPerDegree = 110.94;

    public double Speed => double.Hypot(East, North);

    /// <summary>Where it leads, in degrees clockwise from north.</summary>
    public double Bearing => (double.RadiansToDegrees(Math.Atan2(East, North)) + 360) % 360;

    public static Velocity Of(Shift shift, Grid grid, int row, TimeSpan elapsed)
    {
        var cellHeight = KmPerDegree / grid.RowsPerDegree;
        var cellWidth = Grs80.CellAreasOf(grid)[row] / cellHeight;
        return new Velocity(shift.Columns * cellWidth / elapsed.TotalHours, -shift.Rows * cellHeight / elapsed.TotalHours);
    }

    public static Velocity MeanOf(IReadOnlyCollection<(Velocity Velocity, double Weight)> parts)
    {
        var total = parts.Sum(part => part.Weight);
        return new Velocity(
            parts.Sum(part => part.Velocity.East * part.Weight) / total, parts.Sum(part => part.Velocity.North * part.Weight) / total);
    }
}
