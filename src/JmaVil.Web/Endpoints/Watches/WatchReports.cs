using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Reads watches for answers, which take in every frame that was acknowledged before the request.</summary>
internal sealed class WatchReports(Archive archive, WatchStore store, WatchEvaluator evaluator, Settings settings)
{
    public async Task<WatchList> ListAsync(HttpContext context)
    {
        await CatchUpAsync(context);
        var (reports, waiting) = (new List<WatchReport>(), await archive.ListWaitingAsync(context.RequestAborted));
        foreach (var watch in (await archive.ListWatchesAsync(context.RequestAborted)).OrderBy(watch => watch.Id, StringComparer.Ordinal))
        {
            try
            {
                if (await store.OpenAsync(watch, context.RequestAborted) is { } open)
                {
                    reports.Add(WatchReport.Of(open, waiting.GetValueOrDefault(watch.Id).Count, settings.StaleMinutes));
                }
            }
            catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
            {
                context.Warn($"A watch is left out. {problem.Message}");
            }
        }

        return new WatchList(reports);
    }

    public async Task<WatchReport> ReadAsync(string id, HttpContext context)
    {
        await CatchUpAsync(context);
        var waiting = await archive.ListWaitingAsync(context.RequestAborted);
        var watch = await store.OpenAsync(id, context.RequestAborted) ?? throw WatchStore.NotFound(id);
        return WatchReport.Of(watch, waiting.GetValueOrDefault(id).Count, settings.StaleMinutes);
    }

    public async Task<NoticeList> ListNoticesAsync(string id, NoticeQuery query, HttpContext context)
    {
        await CatchUpAsync(context);
        if (await archive.FindWatchAsync(id, context.RequestAborted) is null)
        {
            throw WatchStore.NotFound(id);
        }

        var (page, hasMore) = await archive.PageOfNoticesAsync(id, query.After, query.Limit, context.RequestAborted);
        return new NoticeList([.. page.Select(notice => Notice.Read(notice.Body))], hasMore);
    }

    /// <summary>Judges the frames that are due. If that fails, as on a full disk, the watch is still read, with a warning.</summary>
    private async Task CatchUpAsync(HttpContext context)
    {
        try
        {
            if (await evaluator.CatchUpAsync(context.RequestAborted) is { Count: > 0 } failed)
            {
                context.Warn($"The server failed to judge the newest frames for {UserText.List(failed.Keys)}. They wait. See its log.");
            }
        }
        catch (ProblemException problem)
        {
            context.Warn($"The newest frames may not be judged yet. {problem.Message}");
        }
    }
}
