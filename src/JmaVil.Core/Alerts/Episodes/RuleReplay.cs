using System.Collections;
using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>
/// Finds when places met a rule, by judging them at each frame as a watch would have. It passes over the places and days on which the
/// summaries show that the rule cannot be met.
/// </summary>
/// <param name="history">Has the frames and summaries.</param>
/// <param name="options">The rule.</param>
/// <param name="cells">The places' cells.</param>
/// <param name="thresholds">The rule's, at those places.</param>
/// <param name="found">Receives what is found.</param>
internal sealed class RuleReplay(History history, RuleOptions options, CellSet cells, PlaceThresholds thresholds, PlaceHistories found)
{
    private readonly Rule rule = options.Rule;

    /// <summary>No lower value of a frame has a part in a hit. Any rain may have one in a sum.</summary>
    private readonly double floor =
        options.Rule.Factories.Any(measure => measure.AddsRain) ? 0 : thresholds.Lowest - RollingMeasure.MostRounding;

    private readonly UpperBound[] bounds = [.. options.Rule.Conditions.Select(condition => condition.Measure.Rolling.UpperBound)];

    /// <summary>About the most memory that a replay takes, beside its episodes.</summary>
    /// <exception cref="ProblemException">The places have too many cells for the rule.</exception>
    public static long MostBytes(RuleOptions options, Product product, CellSet cells) =>
        RuleEvaluator.MostBytes(options.Rule, product, cells, options.OverMean)
        + DayPlanner.MostBytes(cells.PlaceCount, ReplayWindow.DaysKeptFor(options.Rule.LookBack));

    /// <summary>A rule on the frames' own values reads only where they were reached, so the length of its span is no matter.</summary>
    public static void RequireAffordable(RuleOptions options, CellSet cells, Timeline timeline, FrameRun run)
    {
        if (options.Rule.SlotKindFor(options.OverMean) != SlotKind.Highest)
        {
            RollingLimits.RequireCellFrames(cells, options.Rule.LookBack, timeline, run);
        }
    }

    public async Task RunAsync(Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        await foreach (var window in PlanAsync(timeline, run, cancel))
        {
            var places = window.Places;
            var evaluator = new RuleEvaluator(
                rule, cells.Only(places), history, options.OverMean, thresholds.Only(places), window.PlacesOn);
            var (needed, frames) = window.FramesIn(timeline);
            await foreach (var frame in evaluator.ReplayAsync(needed, frames, cancel))
            {
                if (window.CandidatesAt(frame.Time) is { } candidates)
                {
                    Record(evaluator, frame.Time, places, candidates);
                    await found.ReserveAsync();
                }
            }
        }
    }

    /// <summary>
    /// The days that must be judged frame by frame. The blind frames of all other days and places are counted on the way.
    /// </summary>
    public IAsyncEnumerable<ReplayWindow> PlanAsync(Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        var planner = new DayPlanner(history, PieceLayout.Of(cells, isPooled: true))
        {
            Floor = floor,
            ReadsRain = rule.Alternatives.Any(conditions => conditions.All(condition => condition.Measure.Rolling.IsLongSum)),
        };
        return ReplayWindow.PlanAsync(
            days => planner.ReadAsync(days, cancel), timeline, run, rule.Factories, days => FindCandidates(days, run));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BitArray FindCandidates(IReadOnlyList<DayOutline> days, FrameRun run)
    {
        var (today, first, last) = (days[^1], run[0].Time, run[^1].Time);
        var asked = new Day(Array.FindAll(today.Day.Frames, frame => frame.Time >= first && frame.Time <= last), isWhole: false);
        var candidates = new BitArray(cells.PlaceCount);

        var isQuiet = days.All(day => day.Day.Max < floor && !day.Day.HasDamagedFrame);
        for (var place = 0; place < cells.PlaceCount; place++)
        {
            if (today.BlindFramesAt(place, asked) is { } blindFrames && (isQuiet || !MayMeet(days, place)))
            {
                found[place].BlindFrames += blindFrames;
            }
            else
            {
                candidates[place] = true;
            }
        }

        return candidates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayMeet(IReadOnlyList<DayOutline> days, int place) => rule.IsMet(new MayReach(bounds, thresholds, days, place));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(RuleEvaluator evaluator, DateTime time, int[] places, BitArray candidates)
    {
        for (var index = 0; index < places.Length; index++)
        {
            var place = places[index];
            if (!candidates[place])
            {
                continue;
            }

            var (isHit, isSeen) = evaluator.Judge(index);
            if (!isSeen)
            {
                found[place].BlindFrames++;
            }

            if (isHit)
            {
                var slot = evaluator.PeakSlotOf(index);
                var readings = evaluator.ReadingsAt(slot);
                found.AddHit(place, new PlaceHit(time, readings[0].Value, evaluator.CellOf(slot), options.IsPlain ? null : readings));
            }
        }
    }

    private readonly struct MayReach(UpperBound[] bounds, PlaceThresholds thresholds, IReadOnlyList<DayOutline> days, int place)
        : IConditionTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsMet(int condition) =>
            bounds[condition](days, place).Most + RollingMeasure.MostRounding >= thresholds[condition, place];
    }
}
