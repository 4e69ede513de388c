using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>The limits on following cells through time, and the memory that it takes.</summary>
internal static class RollingLimits
{
    /// <summary>The most slots that may look back in time, counted once for each measure that does.</summary>
    public const int MaxSlots = 2_000_000;

    /// <summary>The most cells × frames that one question may read.</summary>
    public const long MaxCellFrames = 10_000_000_000;

    /// <summary>The steps of <c>rainfall</c> can be at six minutes of the hour, and each minute has a measure of its own.</summary>
    private const int MinutesOfRainfall = 6;

    /// <summary>About the most memory of a <see cref="RollingCells"/>, with the frames that it reads ahead and keeps.</summary>
    /// <exception cref="ProblemException">There are too many slots.</exception>
    public static long MostBytes(
        Product product, CellSet cells, IReadOnlyList<RollingMeasureFactory> measures, SlotKind kind = SlotKind.Cell)
    {
        RequireSlots(cells, measures, kind);
        var slots = kind == SlotKind.Cell ? cells.Count : cells.PlaceCount;
        var reading = kind switch
        {
            SlotKind.Cell => SampleReader.MostBytes(cells.Count),
            SlotKind.Mean => SampleReader.MostBytes(cells.Count) + ((long)AreaMeans.BytesPerCell * cells.Count),
            _ => SampleReader.MostBytes(SampleReader.BytesPerPooledSlot * slots),
        };
        var framesKept = measures.Max(measure => measure.LookBack).TotalMinutes / Math.Min(product.PeriodMinutes, 10);
        return reading + StateBytes(product, cells, measures, kind) + (long)Math.Min(SlotReader.MostBytes, framesKept * (slots + 4096));
    }

    /// <summary>About the most memory of the measures themselves, without any frames.</summary>
    public static long StateBytes(Product product, CellSet cells, IReadOnlyList<RollingMeasureFactory> measures, SlotKind kind)
    {
        long slots = kind == SlotKind.Cell ? cells.Count : cells.PlaceCount;
        return slots * measures.Sum(measure => measure.BytesPerSlot) * (product.PeriodsOverlap ? MinutesOfRainfall : 1);
    }

    public static void RequireSlots(CellSet cells, IEnumerable<RollingMeasureFactory> measures, SlotKind kind)
    {
        if (kind != SlotKind.Highest)
        {
            CellSet.RequireAffordable(cells.Count);
        }

        long slots = kind == SlotKind.Cell ? cells.Count : cells.PlaceCount;
        var lookingBack = measures.Count(measure => measure.LookBack > TimeSpan.Zero);
        if (slots * lookingBack > MaxSlots)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{slots:N0} cells × {lookingBack} measures that look back are past the limit of {MaxSlots:N0}. " +
                "Send fewer or smaller places.");
        }
    }

    public static void RequireCellFrames(CellSet cells, int frames)
    {
        if ((long)cells.Count * frames > MaxCellFrames)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{cells.Count:N0} cells × {frames:N0} frames are past the limit of {MaxCellFrames:N0}. " +
                "Shorten the span, or send fewer or smaller places.");
        }
    }

    /// <summary>Refuses to follow cells through a run, if that and the look-back before it have too many frames.</summary>
    public static void RequireCellFrames(CellSet cells, TimeSpan lookBack, Timeline timeline, FrameRun run) =>
        RequireCellFrames(cells, run.Count == 0 ? 0 : timeline.CountBetween(run[0].Time - lookBack, run[^1].Time));
}
