using JmaVil.Grib;

namespace JmaVil.Core.Radar.Products;

/// <summary>What levels mean in every product: 0 is missing, 1 is no echo, and the rest are echoes in ascending order.</summary>
internal static class Level
{
    public const byte Missing = 0;
    public const byte NoEcho = 1;
    public const byte FirstEcho = 2;

    public static CellState StateOf(byte level) => level switch
    {
        Missing => CellState.Missing,
        NoEcho => CellState.NoEcho,
        _ => CellState.Echo,
    };

    /// <summary>The last level that both the table and one byte can hold.</summary>
    public static int LastIn(LevelTable table) => Math.Min(table.LastLevel, byte.MaxValue);

    /// <summary>The lowest level whose value is at or above a threshold; past the table if there is none.</summary>
    public static int FirstAtOrAbove(LevelTable table, double threshold)
    {
        var (first, end) = ((int)NoEcho, LastIn(table) + 1);
        while (first < end)
        {
            var middle = (first + end) / 2;
            if (table.ValueOf(middle) >= threshold)
            {
                end = middle;
            }
            else
            {
                first = middle + 1;
            }
        }

        return first;
    }

    public static bool AreSame(LevelTable one, LevelTable other) => ReferenceEquals(one, other)
        || (one.DecimalScale == other.DecimalScale && one.ScaledValues.AsSpan().SequenceEqual(other.ScaledValues.AsSpan()));

    /// <summary>Whether a table starts with all the levels of another.</summary>
    public static bool Starts(LevelTable table, LevelTable start) =>
        table.DecimalScale == start.DecimalScale && table.ScaledValues.AsSpan().StartsWith(start.ScaledValues.AsSpan());

    public static double?[] ValuesIn(LevelTable table) => [.. Enumerable.Range(0, LastIn(table) + 1).Select(table.ValueOf)];
}

/// <summary>What is known at a position.</summary>
internal enum CellState
{
    Echo,
    NoEcho,
    Missing,
    Outside,
    NoPosition,
    NoTime,
}
