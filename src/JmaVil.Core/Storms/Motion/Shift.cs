namespace JmaVil.Core.Storms.Motion;

/// <summary>How far something moved, in cells to the south and to the east.</summary>
internal readonly record struct Shift(double Rows, double Columns)
{
    public double Length => double.Hypot(Rows, Columns);

    /// <summary>To the nearest whole cells.</summary>
    public (int Rows, int Columns) Rounded => ((int)Math.Round(Rows), (int)Math.Round(Columns));

    public static Shift operator *(double factor, Shift shift) => new(factor * shift.Rows, factor * shift.Columns);

    public static Shift operator -(Shift one, Shift other) => new(one.Rows - other.Rows, one.Columns - other.Columns);
}

/// <summary>Where a patch came from, and how unlike it looked there: from 0 for the same picture to 1 for no echo in common.</summary>
internal readonly record struct Match(Patch Patch, Shift Shift, float Difference);
