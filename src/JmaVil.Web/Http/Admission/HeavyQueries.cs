using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Http.Admission;

/// <summary>
/// Bounds how many costly queries compute at once, in how much memory and for how long, so that points and tiles keep flowing.
/// There are three queues of turns, so that a small query waits neither for large lists nor for downloads.
/// </summary>
internal sealed class HeavyQueries(Settings settings, MemoryBudget memory) : IDisposable
{
    /// <summary>How many may be under way, whether they receive, wait, compute or send.</summary>
    public const int MaxUnderWay = 256;

    public const string Name = "heavy queries";

    private const long MostSpooledBytes = 4L << 30;

    private static readonly int BulkRunning = Math.Clamp(Environment.ProcessorCount / 2, 2, 8);

    private readonly ConcurrencyLimiter underWay = Limiters.Create(MaxUnderWay, waiting: 0);

    public MemoryBudget Memory => memory;

    /// <summary>The turns in which every query starts.</summary>
    public ConcurrencyLimiter Turns { get; } = Limiters.Create(running: 4, waiting: 32);

    /// <summary>The turns of queries that have reserved memory.</summary>
    public ConcurrencyLimiter LargeTurns { get; } = Limiters.Create(BulkRunning, MaxUnderWay);

    /// <summary>The turns of queries whose client has fallen behind their answer.</summary>
    public ConcurrencyLimiter StreamingTurns { get; } = Limiters.Create(BulkRunning, MaxUnderWay);

    /// <summary>The room for bodies and answers in the temporary folder, which may share its disk with the archive.</summary>
    public ByteLimiter Spooled { get; } = new(Math.Min(MostSpooledBytes, FreeTemporaryBytes() / 2));

    public int UnderWay => MaxUnderWay - (int)underWay.GetStatistics()!.CurrentAvailablePermits;

    /// <summary>The time limit covers the writing too, since a streamed answer does its work then.</summary>
    public async Task RunAsync(HttpContext context, RequestDelegate answer)
    {
        var aborted = context.RequestAborted;
        using var admission = await underWay.EnterAsync(Name, aborted);
        await WithinTimeLimitAsync(async cancel =>
        {
            context.RequestAborted = cancel;
            try
            {
                await AnswerAsync(context, answer, cancel);
                return context;
            }
            finally
            {
                context.RequestAborted = aborted;
            }
        }, aborted);
    }

    /// <summary>The time limit alone, for work that is too small to queue but may go through years of frames.</summary>
    public async Task<T> WithinTimeLimitAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken aborted)
    {
        using var timeLimit = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        timeLimit.CancelAfter(settings.QueryTimeLimit);
        try
        {
            return await work(timeLimit.Token);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw new ProblemException(
                ProblemCode.QueryTimedOut,
                $"The query was stopped after {settings.QueryTimeLimit.TotalSeconds} s. Ask for less, or try again later.");
        }
    }

    public void Dispose()
    {
        underWay.Dispose();
        Turns.Dispose();
        LargeTurns.Dispose();
        StreamingTurns.Dispose();
    }

    private static long FreeTemporaryBytes() => Disk.SpaceAt(Path.GetTempPath())?.Free ?? long.MaxValue;

    private async Task AnswerAsync(HttpContext context, RequestDelegate answer, CancellationToken cancel)
    {
        using var query = new HeavyQuery(this, cancel);
        await using var body = new HeavyResponseBody(context.Response.BodyWriter, query, Spooled, cancel);
        context.Features.Set(query);
        await query.TakeTurnAsync();
        await HeavyResponseFeature.RunAsync(context, body, answer);

        // ASP.NET's JSON writer stops in silence when it is cancelled.
        cancel.ThrowIfCancellationRequested();
        query.Dispose();
        await body.SendRestAsync();
    }
}
