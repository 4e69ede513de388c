using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Works off one product's rechecks and due frames, oldest first, and stores what they do to its watches.</summary>
internal sealed class DueWork(Archive archive, WatchFrames frames, FrameJudge judge, Ingester ingester)
{
    /// <param name="product">The product's id.</param>
    /// <param name="stored">Hears of each judgement once it is durable.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <returns>The watches for which the server failed, and why. They were passed over from then on.</returns>
    public async Task<Dictionary<string, Exception>> RunAsync(string product, Action<Judgement> stored, CancellationToken cancel)
    {
        var round = new Round(product, Failed: [], stored);
        do
        {
            if (!(await archive.ListDueProductsAsync(cancel)).Contains(product))
            {
                break;
            }

            // A frame that has just been stored may be one of several that came together, of which another is older.
            await ingester.Groups.WaitAsync(cancel);
            await RecheckAsync(round, cancel);
        }
        while (await TryJudgeOldestAsync(round, cancel));

        return round.Failed;
    }

    /// <summary>
    /// Judges the last judged time again, for the watches whose look-back has gained frames that are too old to be judged.
    /// </summary>
    private async Task RecheckAsync(Round round, CancellationToken cancel)
    {
        var marked = await archive.ListRechecksAsync(round.Product, cancel);
        foreach (var watches in marked.Where(round.Includes).GroupBy(watch => watch.Judged))
        {
            var judgement = new Judgement(round.Failed);
            if (watches.Key is { } time)
            {
                var occasion = new Occasion(Product.Parse(round.Product), time);
                await frames.SyncAsync(occasion.Product, since: time.AddMinutes(-watches.Max(watch => watch.LookBackMinutes)), cancel);
                var (warm, cold) = await judge.SplitByWarmthAsync([.. watches], occasion, cancel);
                await judge.JudgeAsync([.. warm, .. cold], occasion, judgement, cancel);
            }

            if (!judgement.IsOutdated
                && await archive.TrySettleRechecksAsync([.. watches.Where(round.Includes)], judgement.Changes, cancel))
            {
                round.Stored(judgement);
            }
        }
    }

    /// <returns>False if no frame is due.</returns>
    private async Task<bool> TryJudgeOldestAsync(Round round, CancellationToken cancel)
    {
        if (await archive.FindOldestDueAsync(round.Product, round.Failed.Keys, cancel) is not { } due)
        {
            return false;
        }

        using var frame = await OpenAsync(round, due, cancel);
        if (frame is null)
        {
            await archive.DropDueAsync(due, cancel);
        }
        else
        {
            await JudgeAsync(round, due, frame.Value, cancel);
        }

        return true;
    }

    /// <summary>Null if the frame was deleted before its turn, or is damaged.</summary>
    private async Task<Lease<Frame>?> OpenAsync(Round round, DueFrame due, CancellationToken cancel)
    {
        try
        {
            return await frames.OpenAsync(due, cancel);
        }
        catch (ProblemException problem) when (problem.Code is ProblemCode.ArchiveDamaged or ProblemCode.UnknownProduct)
        {
            var judgement = new Judgement(round.Failed);
            judgement.Damage.Add($"No watch has judged {due.Product} at {Instant.Format(due.Time)}. {problem.ForOperator}");
            round.Stored(judgement);
            return null;
        }
    }

    /// <summary>
    /// The watches that must first read their whole look-back come second, so that the others' notices do not wait for them. If a watch
    /// changes meanwhile, nothing more is written, and the frame stays due.
    /// </summary>
    private async Task JudgeAsync(Round round, DueFrame due, Frame frame, CancellationToken cancel)
    {
        var unsettled = await archive.ListWatchesAsync(due, cancel);
        var occasion = new Occasion(frame.Entry.Product, due.Time, frame, due.Stored);
        var catchUpMinutes = unsettled.Select(watch => watch.CatchUpMinutes).Append(WatchSettings.DefaultCatchUpMinutes).Max();
        await frames.SyncAsync(occasion.Product, since: due.Time.AddMinutes(-2 * catchUpMinutes), cancel);
        var (warm, cold) = await judge.SplitByWarmthAsync(unsettled.FindAll(round.Includes), occasion, cancel);
        foreach (var watches in new[] { warm, cold }.Where(some => some.Count > 0))
        {
            var judgement = new Judgement(round.Failed);
            await judge.JudgeAsync(watches, occasion, judgement, cancel);
            var postponed = unsettled.Except(watches.Where(round.Includes)).ToList();
            var postponedIds = postponed.ConvertAll(watch => watch.Id);
            if (judgement.IsOutdated || !await archive.TrySettleAsync(due, unsettled, judgement.Changes, postponedIds, cancel))
            {
                return;
            }

            round.Stored(judgement);
            unsettled = postponed;
        }
    }

    private sealed record Round(string Product, Dictionary<string, Exception> Failed, Action<Judgement> Stored)
    {
        public bool Includes(WatchRow watch) => !Failed.ContainsKey(watch.Id);
    }
}
