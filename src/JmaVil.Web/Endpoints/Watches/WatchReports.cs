using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Reads watches for answers. Each waits briefly for the frames that are due, and says so if any are still not judged.</summary>
internal sealed class WatchReports(
    Archive archive, WatchStore store, WatchEvaluator evaluator, SharedMeasuresCache measures, StatusReader statuses, StaleTimes staleTimes)
{
    public async Task<WatchList> ListAsync(HttpContext context)
    {
        await WaitBrieflyAsync(await archive.ListDueProductsAsync(context.RequestAborted), context);
        var waiting = await archive.ListWaitingAsync(context.RequestAborted);
        var watches = (await archive.ListWatchesAsync(context.RequestAborted)).OrderBy(watch => watch.Id, StringComparer.Ordinal).ToList();
        var reports = new List<WatchReport>();
        foreach (var watch in watches)
        {
            try
            {
                if (await store.OpenAsync(watch, context.RequestAborted) is { } open)
                {
                    reports.Add(Describe(open, waiting));
                }
            }
            catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
            {
                context.Warn($"A watch is left out. {problem.Message}");
            }
        }

        WarnOfTrouble(watches, context);
        return new WatchList(reports);
    }

    public async Task<WatchReport> ReadAsync(string id, HttpContext context)
    {
        var watch = await FindAsync(id, context);
        var waiting = await archive.ListWaitingAsync(context.RequestAborted);
        return Describe(await store.OpenAsync(watch, context.RequestAborted) ?? throw WatchStore.NotFound(id), waiting);
    }

    public async Task<NoticeList> ListNoticesAsync(string id, NoticeQuery query, HttpContext context)
    {
        await FindAsync(id, context);
        var (page, hasMore) = await archive.PageOfNoticesAsync(id, query.After, query.Limit, context.RequestAborted);
        return new NoticeList([.. page.Select(notice => Notice.Read(notice.Body))], hasMore);
    }

    /// <summary>The report's list of places is the same object for as long as the status stays the same.</summary>
    public async Task<StatusReport> ReadStatusAsync(string id, HttpContext context)
    {
        var watch = await CatchUpAsync(context.AdmittedWatch().Row, context);
        var (rules, status) = await statuses.ReadAsync(watch, context.RequestAborted) ?? throw WatchStore.NotFound(id);
        return new StatusReport(
            id, rules.Product.Id, status.Time, status.IsTest, status.IsStale, [.. rules.Stages.Select(stage => stage.Name)],
            rules.Measures.ToDictionary(measure => measure.Id, rules.UnitOf), status.Places);
    }

    /// <summary>The watch after a brief wait for what is due. The answer is warned if the watch is behind, failing or too large.</summary>
    public async Task<WatchRow> CatchUpAsync(WatchRow watch, HttpContext context)
    {
        if (watch.HasWorkDue)
        {
            await WaitBrieflyAsync([watch.Product], context);
            watch = await archive.FindWatchAsync(watch.Id, context.RequestAborted) ?? throw WatchStore.NotFound(watch.Id);
        }

        WarnOfTrouble([watch], context);
        return watch;
    }

    private async Task<WatchRow> FindAsync(string id, HttpContext context) =>
        await CatchUpAsync(await archive.FindWatchAsync(id, context.RequestAborted) ?? throw WatchStore.NotFound(id), context);

    private WatchReport Describe(OpenWatch watch, Dictionary<string, (long Count, DateTime Oldest)> waiting) =>
        WatchReport.Of(watch, waiting.GetValueOrDefault(watch.Row.Id).Count, staleTimes.MinutesOf(watch), TroubleOf(watch.Row));

    private WatchTrouble? TroubleOf(WatchRow watch)
    {
        if (watch.HasWorkDue)
        {
            return evaluator.IsFailing(watch) ? WatchTrouble.Failing : WatchTrouble.Behind;
        }

        return measures.IsTooLarge(watch.Id) ? WatchTrouble.TooLarge : null;
    }

    private void WarnOfTrouble(List<WatchRow> watches, HttpContext context)
    {
        foreach (var troubled in watches.GroupBy(TroubleOf, watch => watch.Id))
        {
            if (troubled.Key is { } trouble && !(trouble == WatchTrouble.Behind && context.Features.Get<FailedRound>() is not null))
            {
                context.Warn(WatchHealth.Explain(trouble, troubled));
            }
        }
    }

    /// <summary>If judging fails, as on a full disk, the watch is still read, with a warning.</summary>
    private async Task WaitBrieflyAsync(List<string> products, HttpContext context)
    {
        try
        {
            await Task.WhenAll(products.Select(product => evaluator.WaitBrieflyAsync(product, context.RequestAborted)));
        }
        catch (ProblemException problem)
        {
            context.Warn($"The newest frames may not be judged yet. {problem.Message}");
            context.Features.Set(new FailedRound());
        }
    }

    /// <summary>Marks a request that has been told why its watches are behind.</summary>
    private sealed record FailedRound;
}
