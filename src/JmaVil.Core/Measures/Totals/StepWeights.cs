using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Totals;

/// <summary>What each level of one frame adds to a cell: its rain and its minutes, packed as <see cref="PieceSum"/> packs them.</summary>
internal sealed class StepWeights
{
    private readonly LevelTable table;
    private readonly int minutes;
    private readonly int sign;
    private readonly ulong[] byLevel = new ulong[256];

    private StepWeights(FrameEntry frame, LevelTable table, int sign, bool withRain)
    {
        (this.table, minutes, this.sign) = (table, Rain.MinutesOf(frame), sign);
        Span<long> rain = stackalloc long[byLevel.Length];
        if (withRain)
        {
            Rain.UnitsByLevel(frame, table, rain);
        }

        for (var level = (int)Level.NoEcho; level < byLevel.Length; level++)
        {
            byLevel[level] = (ulong)sign * PieceSum.Pack(rain[level], minutes);
        }
    }

    public ReadOnlySpan<ulong> ByLevel => byLevel;

    /// <param name="frame">The step.</param>
    /// <param name="table">Its table, up to its highest level.</param>
    /// <param name="sign">1 to add the step, and -1 to take it away.</param>
    /// <param name="withRain">False to count minutes alone.</param>
    /// <param name="last">The weights of the step before, which nearly always serve again.</param>
    public static StepWeights Of(FrameEntry frame, LevelTable table, int sign, bool withRain, StepWeights? last) =>
        last is not null && (last.minutes, last.sign) == (Rain.MinutesOf(frame), sign) && (!withRain || Level.Starts(last.table, table))
            ? last
            : new StepWeights(frame, table, sign, withRain);
}
