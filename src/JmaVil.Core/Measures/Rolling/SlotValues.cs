using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>
/// One frame's value and rain in each slot, which is a cell or a place's mean. Rain is in the units of <see cref="Rain"/>. A cell's is
/// a whole number and a mean's a multiple of 2⁻²⁰, so doubles add and subtract a month of either with no rounding.
/// </summary>
internal sealed class SlotValues
{
    private const int LevelCount = 256;
    private const double MeanStepsPerUnit = 1 << 20;

    /// <summary>If there are levels, the values and the rain are by level. Otherwise they are by slot.</summary>
    private readonly byte[]? levels;
    private readonly double[] values;
    private readonly double[] rain;

    private SlotValues(FrameEntry entry, byte[]? levels, double[] values, double[] rain)
    {
        (Entry, this.levels, this.values, this.rain) = (entry, levels, values, rain);
        Minutes = Rain.MinutesOf(entry);
    }

    public FrameEntry Entry { get; }

    /// <summary>The length of the frame's period.</summary>
    public int Minutes { get; }

    /// <summary>About the memory that it takes.</summary>
    public long Bytes => 200 + (levels?.Length ?? 0) + (2 * sizeof(double) * values.Length);

    /// <param name="sample">The cells' levels, which are copied.</param>
    /// <param name="addsRain">False leaves all rain at 0.</param>
    public static SlotValues OfCells(CellSample sample, bool addsRain)
    {
        Span<long> units = stackalloc long[LevelCount];
        if (addsRain)
        {
            Rain.UnitsByLevel(sample.Entry, sample.Table, units);
        }

        // A few cells take less room with their values than with a table.
        var isBySlot = sample.Levels.Length < LevelCount;
        var count = isBySlot ? sample.Levels.Length : Level.LastIn(sample.Table) + 1;
        var (values, rain) = (new double[count], new double[count]);
        for (var index = 0; index < count; index++)
        {
            var level = isBySlot ? sample.Levels.Span[index] : index;
            values[index] = sample.Table.ValueOf(level) ?? double.NaN;
            rain[index] = units[level];
        }

        return new SlotValues(sample.Entry, isBySlot ? null : sample.Levels.ToArray(), values, rain);
    }

    /// <summary>A mean's value is rounded to hundredths, as it is shown and compared. Its rain is not.</summary>
    public static SlotValues OfMeans(FrameEntry entry, AreaMean[] means)
    {
        var unitsPerValue = 100 * Rain.WeightOf(entry);
        double RainOf(AreaMean each) =>
            double.IsNaN(each.Mean) ? 0 : Math.Round(each.Mean * unitsPerValue * MeanStepsPerUnit) / MeanStepsPerUnit;
        var values = Array.ConvertAll(means, each => Rain.RoundMm(each.Mean));
        return new SlotValues(entry, levels: null, values, Array.ConvertAll(means, RainOf));
    }

    /// <summary>NaN if the slot was not seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(int slot) => values[levels is null ? slot : levels[slot]];

    /// <summary>0 if the slot was not seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RainAt(int slot) => rain[levels is null ? slot : levels[slot]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSeen(int slot) => levels is null ? !double.IsNaN(values[slot]) : levels[slot] != Level.Missing;
}
