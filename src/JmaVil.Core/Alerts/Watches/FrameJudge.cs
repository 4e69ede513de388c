using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Has watches judge one time. Those with the same measures do so in batches, which share their reads.</summary>
internal sealed class FrameJudge(CellStore cells, SharedMeasuresCache cache, WatchFrames frames, StaleTimes staleTimes, TimeProvider clock)
{
    /// <summary>A watch with more cells or places is a batch by itself, which bounds the memory that a batch takes.</summary>
    private const int MostInBatch = 100_000;

    /// <summary>Tells the watches that can judge a time at once from those that must first read their whole look-back.</summary>
    public async Task<(List<WatchRow> Warm, List<WatchRow> Cold)> SplitByWarmthAsync(
        List<WatchRow> watches, Occasion occasion, CancellationToken cancel)
    {
        var warm = new List<WatchRow>();
        var cold = new List<WatchRow>();
        foreach (var group in watches.GroupBy(GroupOf))
        {
            var rules = cells.FindRules(group.First());
            var isWarm = rules is not { LooksBack: true }
                || (group.Key is SharedMeasures shared
                    && await cache.KeepIfWarmAsync(shared, frames.TimelineFor(rules), occasion.Time, cancel));
            (isWarm ? warm : cold).AddRange(group);
        }

        return (warm, cold);
    }

    public async Task JudgeAsync(List<WatchRow> watches, Occasion occasion, Judgement judgement, CancellationToken cancel)
    {
        foreach (var group in watches.GroupBy(GroupOf))
        {
            await foreach (var batch in OpenInBatchesAsync(group, occasion, judgement, cancel))
            {
                await TryJudgeAsync(batch, occasion, judgement, cancel);
            }
        }
    }

    /// <summary>A fault of the archive is no one watch's, and ends the round.</summary>
    private static bool IsOwnFault(Exception exception, CancellationToken cancel) =>
        !cancel.IsCancellationRequested
            && exception is not ProblemException { Code: ProblemCode.ArchiveUnavailable or ProblemCode.DiskFull };

    /// <summary>Equal for watches that share their measures already, or else for those that could. Null for a damaged watch.</summary>
    private object? GroupOf(WatchRow watch) =>
        cells.FindRules(watch) is { } rules ? cache.Find(watch, rules) ?? (object)rules.MeasuresKey : null;

    private async IAsyncEnumerable<List<OpenWatch>> OpenInBatchesAsync(
        IEnumerable<WatchRow> watches, Occasion occasion, Judgement judgement, [EnumeratorCancellation] CancellationToken cancel)
    {
        var batch = new List<OpenWatch>();
        var batchSize = 0L;
        foreach (var row in watches)
        {
            if (await TryOpenAsync(row, occasion, judgement, cancel) is not { } watch)
            {
                continue;
            }

            var size = Math.Max(watch.Cells.Count, watch.Cells.CellCount);
            if (batch.Count > 0 && batchSize + size > MostInBatch)
            {
                yield return batch;
                batch = [];
                batchSize = 0;
            }

            batch.Add(watch);
            batchSize += size;
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private async Task<OpenWatch?> TryOpenAsync(WatchRow row, Occasion occasion, Judgement judgement, CancellationToken cancel)
    {
        try
        {
            var watch = await cells.TryOpenAsync(row, cancel);
            judgement.IsOutdated |= watch is null;
            return watch;
        }
        catch (ProblemException problem) when (problem.Reason == CellStore.DamagedWatch)
        {
            judgement.Damage.Add($"{problem.Message} It has not judged {occasion.Product} at {Instant.Format(occasion.Time)}.");
        }
        catch (Exception exception) when (IsOwnFault(exception, cancel))
        {
            judgement.Fail(row, exception);
        }

        return null;
    }

    /// <summary>If a batch fails, each of its watches is tried alone, so that only the one at fault is held up.</summary>
    private async Task TryJudgeAsync(List<OpenWatch> batch, Occasion occasion, Judgement judgement, CancellationToken cancel)
    {
        try
        {
            judgement.Add(await EvaluateAsync(batch, occasion, cancel));
        }
        catch (Exception exception) when (IsOwnFault(exception, cancel))
        {
            if (batch is [var only])
            {
                judgement.Fail(only.Row, exception);
                return;
            }

            foreach (var watch in batch)
            {
                await TryJudgeAsync([watch], occasion, judgement, cancel);
            }
        }
    }

    private async Task<List<WatchEvaluation>> EvaluateAsync(List<OpenWatch> batch, Occasion occasion, CancellationToken cancel)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var evaluations = batch.ConvertAll(watch => new WatchEvaluation(watch, now));
        var inOrder = evaluations.FindAll(each => !each.Watch.HasJudged(occasion.Time));
        var late = evaluations.FindAll(each => each.Watch.HasJudged(occasion.Time));
        using var lease = await cache.RentAsync(batch, cancel);
        await JudgeOwnTimeAsync(lease.Measures, inOrder, late, occasion, cancel);
        if (late.Count > 0 && lease.Measures.Rules.LooksBack)
        {
            await JudgeLaterTimesAsync(lease.Measures, late, occasion.Time, cancel);
        }

        lease.Keep();
        return evaluations;
    }

    private async Task JudgeOwnTimeAsync(
        SharedMeasures measures, List<WatchEvaluation> inOrder, List<WatchEvaluation> late, Occasion occasion, CancellationToken cancel)
    {
        var raised = await frames.ReadAsync(measures.Rules, async timeline =>
        {
            if (!await measures.TryMoveToAsync(timeline, occasion.Time, occasion.Decoded, cancel))
            {
                return null;
            }

            var inDoubt = inOrder.SelectMany(each => each.SlotsInDoubt(measures.ReadingsOf(each.Watch)));
            return await measures.RaiseAsync(inDoubt, cancel);
        });
        if (raised is null)
        {
            return;
        }

        foreach (var evaluation in inOrder)
        {
            if (occasion.Stored - evaluation.Watch.Row.Fed >= TimeSpan.FromMinutes(staleTimes.MinutesOf(evaluation.Watch)))
            {
                evaluation.ReportPause();
            }

            evaluation.Judge(measures.ReadingsOf(evaluation.Watch), raised);
        }

        foreach (var evaluation in late)
        {
            evaluation.JudgeLate(measures.ReadingsOf(evaluation.Watch));
            evaluation.AnnounceLate();
        }
    }

    /// <summary>
    /// A late frame has a part in the measures of later times, so those are judged again, up to the last that was judged.
    /// </summary>
    private async Task JudgeLaterTimesAsync(SharedMeasures measures, List<WatchEvaluation> late, DateTime after, CancellationToken cancel)
    {
        var lastJudged = late.Max(each => each.Watch.Row.Judged!.Value);
        foreach (var later in frames.TimelineFor(measures.Rules).Between(after.AddTicks(1), lastJudged))
        {
            if (await frames.ReadAsync(measures.Rules, timeline => measures.TryMoveToAsync(timeline, later.Time, decoded: null, cancel)))
            {
                foreach (var evaluation in late.Where(each => each.Watch.HasJudged(later.Time)))
                {
                    evaluation.JudgeLate(measures.ReadingsOf(evaluation.Watch));
                }
            }
        }

        foreach (var evaluation in late)
        {
            evaluation.AnnounceLate();
        }
    }
}
