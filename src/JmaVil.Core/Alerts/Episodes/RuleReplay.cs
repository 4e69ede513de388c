using System.Collections;
using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Alerts.Episodes;

/// <summary>
/// Finds when places met a rule, by judging them at each frame as a watch would have. It passes over the places and days on which the
/// summaries show that the rule cannot be met.
/// </summary>
/// <param name="history">Has the frames and summaries.</param>
/// <param name="options">The rule.</param>
/// <param name="cells">The places' cells.</param>
/// <param name="thresholds">For each place, a threshold in place of the first condition's.</param>
/// <param name="found">Receives what is found.</param>
internal sealed class RuleReplay(History history, RuleOptions options, CellSet cells, double[] thresholds, PlaceHistories found)
{
    private readonly Rule rule = options.Rule;

    public async Task RunAsync(Timeline timeline, FrameRun run, CancellationToken cancel)
    {
        if (run.Count == 0)
        {
            return;
        }

        var stretch = new ReplayStretch(cells.PlaceCount, rule.LookBack);
        var screen = new RuleScreen(history, timeline.Product, rule, cells, thresholds);
        await foreach (var (day, candidates, blindFrames) in screen.ScreenAsync(timeline, run, cancel))
        {
            for (var place = 0; place < cells.PlaceCount; place++)
            {
                found[place].BlindFrames += candidates[place] ? 0 : blindFrames[place];
            }

            if (!candidates.HasAnySet())
            {
                continue;
            }

            if (stretch.EndsBefore(day, candidates))
            {
                await ReplayAsync(timeline, stretch, cancel);
                stretch = new ReplayStretch(cells.PlaceCount, rule.LookBack);
            }

            stretch.Add(day, candidates);
        }

        await ReplayAsync(timeline, stretch, cancel);
    }

    private async Task ReplayAsync(Timeline timeline, ReplayStretch stretch, CancellationToken cancel)
    {
        var places = stretch.Places;
        if (places.Length == 0)
        {
            return;
        }

        var ownThresholds = Array.ConvertAll(places, place => thresholds[place]);
        var evaluator = new RuleEvaluator(rule, cells.Only(places), history, options.OverMean, ownThresholds);
        await foreach (var frame in evaluator.ReplayAsync(timeline, timeline.Between(stretch.From, stretch.To), cancel))
        {
            if (stretch.Candidates.TryGetValue(Day.EndOf(frame.Time), out var candidates))
            {
                Record(evaluator, frame.Time, places, candidates);
                await found.ReserveAsync();
            }
        }
    }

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
                found.AddHit(place, new PlaceHit(time, readings[0].Value, evaluator.CellOf(slot), readings));
            }
        }
    }
}
