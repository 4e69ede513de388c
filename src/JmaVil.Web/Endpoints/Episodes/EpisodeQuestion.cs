using JmaVil.Core.Alerts.Episodes;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>Answers one request for episodes, by a replay of its rule.</summary>
internal sealed class EpisodeQuestion(PlaceList list, EpisodeQuery query, RuleOptions rule, HttpContext context)
{
    private readonly History history = context.RequestServices.GetRequiredService<History>();
    private readonly CancellationToken cancel = context.RequestAborted;
    private readonly PlaceThresholds thresholds = rule.ThresholdsOf(list);
    private readonly GrowingMemory episodeMemory = new(context);
    private readonly GrowingMemory replayMemory = new(context);

    public async Task<EpisodeReport> AnswerAsync()
    {
        if (rule.ThresholdProperty is null)
        {
            foreach (var warning in thresholds.DescribeBlanks(rule.Rule))
            {
                context.Warn(warning);
            }
        }

        var isPooled = rule.Rule.SlotKindFor(rule.OverMean) == SlotKind.Highest;
        var covers = await list.HoldCoversAsync(query.Product.Grid, isPooled ? CellSet.BytesPerPooledRun : CellSet.BytesPerRun, context);
        var cells = CellSet.Of(query.Product.Grid, covers);
        var replayBytes = RuleReplay.MostBytes(rule, query.Product, cells);
        return await History.AskAsync(async () =>
        {
            var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[query.Product];
            var (from, to) = query.Span.SpanIn(timeline);
            var run = timeline.Between(from, to).RequireWithinLimit();
            var radars = await RadarLookup.ReadAsync(context, timeline, from, to, cancel);
            var found = new PlaceHistories(covers.Count, query.Gap, episodeMemory.GrowToAsync);

            // A replay that is past a limit is refused before it waits for memory.
            RuleReplay.RequireAffordable(rule, cells, timeline, run);
            await replayMemory.GrowToAsync(replayBytes);
            await new RuleReplay(history, rule, cells, thresholds, found).RunAsync(timeline, run, cancel);
            await new EarlierHits(history, rule, cells, thresholds).MarkAsync(found, timeline, from, query.Gap, cancel);

            var first = rule.Rule.Measures[0];
            var absentMinutes = timeline.AbsentMinutesBetween(from, to);
            return new EpisodeReport(
                first.QuantityOf(query.Product, span: null).Unit, rule.Threshold, from, to, run.Count, absentMinutes, IsTest(timeline, run),
                [.. covers.Select((cover, place) => Describe(place, cover, found[place], radars))], first.Id,
                Rule: rule.IsPlain || rule.ThresholdProperty is not null ? null : $"{rule.Rule}", Over: rule.OverMean ? "mean" : null,
                list.Options.RadiusKm);
        });
    }

    private bool IsTest(Timeline timeline, FrameRun run) =>
        run.IsTest || (run.Count > 0 && rule.Rule.Factories.Any(measure => measure.IsTestAt(timeline, run[0].Time)));

    /// <summary>The episodes are described only as they are written, since there may be half a million.</summary>
    private PlaceEpisodes Describe(int index, Cover cover, PlaceHistory found, RadarLookup? radars)
    {
        var place = list.Places[index];
        return new PlaceEpisodes(
            place.Id, place.Name, cover.Rule, cover.IsOutside, found.BlindFrames, found.Days,
            found.Episodes.Select((episode, number) =>
                HitEpisode.Of(episode, rule.Rule, query.Product.Grid, startedEarlier: number == 0 && found.StartedEarlier)),
            place.HasPosition ? null : "noPosition", place.Problem, thresholds.OwnFirstAt(index))
        {
            Radar = radars?.For(place),
        };
    }
}
