using JmaVil.Grib;

namespace JmaVil.Core.Radar.Products;

/// <summary>The standard VIL classes, from note 3 of JMA's format sheet. A class includes its lower bound.</summary>
internal static class VilLevels
{
    private const byte Last = 252;

    /// <summary>Each class is stood for by its middle, and the open one at the top by 301.</summary>
    public static LevelTable Table { get; } = new(
        decimalScale: 2, [0, .. Enumerable.Range(2, Last - 1).Select(level => (ushort)(50 * (LowerBound(level) + LowerBound(level + 1))))]);

    /// <summary>The bounds of an echo level, in kg/m².</summary>
    public static (double Lower, double? Upper) ClassOf(int level) => (LowerBound(level), level == Last ? null : LowerBound(level + 1));

    /// <summary>The echo level whose class holds a value.</summary>
    public static byte LevelOf(double value) => (byte)(value switch
    {
        < 50 => 2 + (value * 2),
        < 100 => 102 + (value - 50),
        < 300 => 152 + ((value - 100) / 2),
        _ => Last,
    });

    private static double LowerBound(int level) => level switch
    {
        < 102 => (level - 2) * 0.5,
        < 152 => 50 + (level - 102),
        _ => 100 + ((level - 152) * 2),
    };
}
