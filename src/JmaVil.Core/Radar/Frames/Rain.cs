using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// Rain in whole units of 1/6000 mm, so that sums are exact. JMA's rates are in hundredths of a mm an hour, and its periods are in
/// minutes, so a unit is 0.01 mm/h for one minute.
/// </summary>
internal static class Rain
{
    public const int UnitsPerHundredth = 60;
    public const int UnitsPerMm = 100 * UnitsPerHundredth;

    /// <summary>Rounds to hundredths of a mm, halves up, as every amount is before it is shown or compared.</summary>
    public static long ToHundredths(long units) => (units + (UnitsPerHundredth / 2)) / UnitsPerHundredth;

    public static double ToMm(long units) => ToHundredths(units) / 100.0;

    /// <summary>The same rounding, for an amount that is no whole number of units: a mean, or effective rain.</summary>
    public static double RoundMm(double mm) => Math.Floor((mm * 100) + 0.5 + 1e-6) / 100;

    /// <summary>The length of a frame's period.</summary>
    public static int MinutesOf(FrameEntry frame) => (int)Math.Round((frame.Time - frame.PeriodStart).TotalMinutes);

    /// <summary>The units of rain that each hundredth of a frame's value stands for.</summary>
    public static int WeightOf(FrameEntry frame) => frame.Product.Unit == "mm" ? UnitsPerHundredth : MinutesOf(frame);

    /// <summary>Fills in the rain of each level in a frame's period: the rate times the period, or the frame's own mm.</summary>
    /// <param name="frame">A frame of a rain product.</param>
    /// <param name="table">Its table.</param>
    /// <param name="units">Has room for 256 levels. Missing, and levels past the table, get 0.</param>
    /// <exception cref="ProblemException">The table is finer than hundredths, so its rain cannot be added exactly.</exception>
    public static void UnitsByLevel(FrameEntry frame, LevelTable table, Span<long> units)
    {
        var minutes = WeightOf(frame);
        units.Clear();
        for (var level = (int)Level.NoEcho; level <= Level.LastIn(table); level++)
        {
            var exact = table.ValueOf(level)!.Value * 100 * minutes;
            if (Math.Abs(exact - Math.Round(exact)) > 1e-6 || exact > 1 << 28)
            {
                throw new ProblemException(ProblemCode.TablesDisagree,
                    $"Level {level} of {frame} is {table.ValueOf(level)} {frame.Product.Unit}, which is none of JMA's values and " +
                    "cannot be added exactly. Ask for a span without that frame.").WithReason("inexactRain", ("time", frame.Time));
            }

            units[level] = (long)Math.Round(exact);
        }
    }
}
