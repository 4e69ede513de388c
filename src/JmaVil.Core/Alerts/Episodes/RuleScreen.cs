using System.Collections;
using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>What the summaries say of a day, for a rule.</summary>
/// <param name="Day">The day.</param>
/// <param name="Candidates">The places that must be judged frame by frame. No other can meet the rule that day.</param>
/// <param name="BlindFrames">Each place's. Those of a candidate are still to be counted.</param>
internal sealed record ScreenedDay(Day Day, BitArray Candidates, short[] BlindFrames);

/// <summary>
/// Tells from the daily summaries where a rule cannot be met. A measure is at most its gain times the highest value in its look-back, so
/// a condition needs a recent day on which the place reached its threshold ÷ that gain.
/// </summary>
internal sealed class RuleScreen(History history, Product product, Rule rule, CellSet cells, double[] thresholds)
{
    /// <summary>For the summaries that are read ahead, and for the times of each condition.</summary>
    private const int BytesPerPlace = (History.DaysAtOnce * (sizeof(byte) + sizeof(short))) + (Rule.MaxConditions * sizeof(long));

    private const short Unknown = -1;

    private readonly TimeSpan period = TimeSpan.FromMinutes(product.PeriodMinutes);
    private readonly PieceLayout layout = PieceLayout.Of(cells);
    private readonly Unpacker unpacker = new(Lattice.Of(cells.Grid));
    private readonly byte[] levels = new byte[cells.Count];

    /// <summary>For each condition and place, the end of the last day that was strong enough for it.</summary>
    private readonly DateTime[][] lastStrong = [.. rule.Conditions.Select(_ => new DateTime[cells.PlaceCount])];

    public static long MostBytes(CellSet cells) => ((long)BytesPerPlace * cells.PlaceCount) + cells.Count;

    /// <summary>Each day of a run, which must have frames.</summary>
    public async IAsyncEnumerable<ScreenedDay> ScreenAsync(
        Timeline timeline, FrameRun run, [EnumeratorCancellation] CancellationToken cancel)
    {
        var layers = CanHelp() ? Layers.Both : Layers.None;
        var start = Day.EndOf(run[0].Time - rule.LookBack).AddDays(-1);
        var before = timeline.Between(start.AddTicks(1), run[0].Time.AddTicks(-1)).Days;
        await foreach (var (day, outline) in history.LookAsync(before, layout.Pieces, _ => layers, Read, cancel))
        {
            NoteStrongPlaces(day, outline);
        }

        await foreach (var (day, outline) in history.LookAsync(run.Days, layout.Pieces, _ => layers, Read, cancel))
        {
            NoteStrongPlaces(day, outline);
            yield return outline is null
                ? new ScreenedDay(day, new BitArray(cells.PlaceCount, defaultValue: true), BlindFrames: [])
                : new ScreenedDay(day, CandidatesOn(day, outline), outline.BlindFrames);
        }
    }

    /// <summary>False if an alternative has only measures that look back a month, in which nearly every place has some rain.</summary>
    private bool CanHelp() => rule.Alternatives.All(
        conditions => conditions.Any(condition => condition.Measure.Running!.LookBack < RollingMeasure.LongestLookBack));

    /// <summary>Whether the day's frames have the product's period and its usual times, for which the gains hold.</summary>
    private bool IsRegular(Day day)
    {
        var spacing = product.PeriodsOverlap ? TimeSpan.TicksPerMinute : period.Ticks;
        return Array.TrueForAll(day.Frames, frame => frame.Time - frame.PeriodStart == period && frame.Time.Ticks % spacing == 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DayOutline Read(Day day, Summary summary)
    {
        var outline = new DayOutline(summary.Table, new byte[cells.PlaceCount], new short[cells.PlaceCount]);
        layout.Gather(summary.Highest, unpacker, levels);
        for (var place = 0; place < cells.PlaceCount; place++)
        {
            var (first, end) = cells.SlotsOf(place);
            outline.Highest[place] = Maximum.Of(levels.AsSpan(first..end));
        }

        layout.Gather(summary.Missing, unpacker, levels);
        for (var place = 0; place < cells.PlaceCount; place++)
        {
            var (first, end) = cells.SlotsOf(place);
            var gaps = default(PlaceGaps);
            gaps.Add(levels.AsSpan(first..end));
            outline.BlindFrames[place] = gaps.BlindFramesIn(day) is { } count and <= short.MaxValue ? (short)count : Unknown;
        }

        return outline;
    }

    /// <summary>Any place may have been strong on a day that has no outline, or is not regular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteStrongPlaces(Day day, DayOutline? outline)
    {
        if (outline is null || !IsRegular(day))
        {
            foreach (var ends in lastStrong)
            {
                Array.Fill(ends, day.End);
            }

            return;
        }

        var values = Level.ValuesIn(outline.Table);
        foreach (var (index, condition) in rule.Conditions.Index())
        {
            var gain = condition.Measure.Running!.Gain(period);
            for (var place = 0; place < cells.PlaceCount; place++)
            {
                var threshold = index == 0 ? thresholds[place] : condition.Threshold;
                if ((gain * values[outline.Highest[place]]) + RollingMeasure.MostRounding >= threshold)
                {
                    lastStrong[index][place] = day.End;
                }
            }
        }
    }

    private BitArray CandidatesOn(Day day, DayOutline outline)
    {
        var (candidates, index) = (new BitArray(Array.ConvertAll(outline.BlindFrames, count => count == Unknown)), 0);
        foreach (var conditions in rule.Alternatives)
        {
            var mayMeet = new BitArray(cells.PlaceCount, defaultValue: true);
            foreach (var condition in conditions)
            {
                var oldest = day.End.AddDays(-1) - condition.Measure.Running!.LookBack;
                mayMeet.And(new BitArray(Array.ConvertAll(lastStrong[index++], end => end > oldest)));
            }

            candidates.Or(mayMeet);
        }

        return candidates;
    }

    /// <summary>A day's summary at the places: the highest level of each, and its blind frames if they can be told.</summary>
    private sealed record DayOutline(LevelTable Table, byte[] Highest, short[] BlindFrames);
}
