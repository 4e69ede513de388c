using JmaVil.Core.Alerts.Episodes;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>Answers one request for episodes: by a search of the summaries for a plain threshold, and otherwise by a replay.</summary>
internal sealed class EpisodeQuestion(PlaceList list, EpisodeQuery query, RuleOptions rule, HttpContext context)
{
    /// <summary>A stretch of a <see cref="PieceMap"/>, in a list with room to spare and then in an array.</summary>
    private const int SearchBytesPerRun = 32;

    private readonly History history = context.RequestServices.GetRequiredService<History>();
    private readonly CancellationToken cancel = context.RequestAborted;
    private readonly double[] thresholds = rule.ThresholdsOf(list);
    private readonly GrowingMemory episodeMemory = new(context);

    private delegate Task Finder(Timeline timeline, FrameRun run, PlaceHistories found);

    public async Task<EpisodeReport> AnswerAsync()
    {
        var covers = await list.HoldCoversAsync(query.Product.Grid, rule.IsPlain ? SearchBytesPerRun : CellSet.BytesPerRun, context);
        var find = rule.IsPlain ? PrepareSearch(covers) : PrepareReplay(covers);
        return await History.AskAsync(async () =>
        {
            var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[query.Product];
            var (from, to) = query.SpanIn(timeline);
            var run = timeline.Between(from, to).RequireWithinLimit();
            var found = new PlaceHistories(covers.Count, query.Gap, episodeMemory.GrowToAsync);
            await find(timeline, run, found);

            var first = rule.Rule.Measures[0];
            var absentMinutes = Math.Round(timeline.AbsentBetween(from, to).TotalMinutes, 3);
            return new EpisodeReport(
                first.QuantityOf(query.Product, span: null).Unit, rule.Threshold, from, to, run.Count, absentMinutes, IsTest(timeline, run),
                [.. covers.Select((cover, place) => Describe(place, cover, found[place]))], first.Id,
                Rule: rule.IsPlain || rule.ThresholdProperty is not null ? null : $"{rule.Rule}", Over: rule.OverMean ? "mean" : null,
                list.Options.RadiusKm);
        });
    }

    private Finder PrepareSearch(List<Cover> covers)
    {
        var lattice = Lattice.Of(query.Product.Grid);
        var map = new PieceMap(lattice, covers.Select(cover => cover.Runs));
        return (_, run, found) => new EpisodeSearch(history, lattice, map, thresholds, found).RunAsync(run, cancel);
    }

    /// <summary>A replay that is past a limit is refused before it waits for memory.</summary>
    private Finder PrepareReplay(List<Cover> covers)
    {
        var (cells, memory) = (CellSet.Of(query.Product.Grid, covers), new GrowingMemory(context));
        var bytes = RuleEvaluator.MostBytes(rule.Rule, query.Product, cells, rule.OverMean) + RuleScreen.MostBytes(cells);
        return async (timeline, run, found) =>
        {
            RollingCells.RequireAffordable(cells, rule.Rule.LookBack, timeline, run);
            await memory.GrowToAsync(bytes);
            await new RuleReplay(history, rule, cells, thresholds, found).RunAsync(timeline, run, cancel);
        };
    }

    private bool IsTest(Timeline timeline, FrameRun run) =>
        run.IsTest || (run.Count > 0 && rule.Rule.Measures.Any(measure => measure.Running!.IsTestAt(timeline, run[0].Time)));

    /// <summary>The episodes are described only as they are written, since there may be half a million.</summary>
    private PlaceEpisodes Describe(int index, Cover cover, PlaceHistory found)
    {
        var place = list.Places[index];
        var hasOwnThreshold = rule.ThresholdProperty is not null && double.IsFinite(thresholds[index]);
        return new PlaceEpisodes(
            place.Id, place.Name, cover.Rule, cover.IsOutside, found.BlindFrames, found.Days,
            found.Episodes.Select(episode => HitEpisode.Of(episode, rule.Rule, query.Product.Grid)),
            place.HasPosition ? null : "noPosition", place.Problem, hasOwnThreshold ? thresholds[index] : null);
    }
}
