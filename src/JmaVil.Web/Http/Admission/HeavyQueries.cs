using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Http.Admission;

/// <summary>
/// Limits the concurrency, memory and duration of costly queries, so that points and tiles stay fast. A query computes only while
/// it holds a permit. There are three pools of permits, so that a small query waits neither for large lists nor for downloads.
/// </summary>
internal sealed class HeavyQueries(Settings settings, MemoryBudget memory) : IDisposable
{
    /// <summary>The most queries in progress, whether they are receiving, queued, computing or sending.</summary>
    public const int MaxInProgress = 256;

    public const string Name = "heavy queries";

    private const long MaxTemporaryBytes = 4L << 30;

    private static readonly int BulkPermits = Math.Clamp(Environment.ProcessorCount / 2, 2, 8);

    private readonly ConcurrencyLimiter inProgress = Limiters.Create(MaxInProgress, waiting: 0);

    public MemoryBudget Memory => memory;

    /// <summary>The pool in which every query starts.</summary>
    public ConcurrencyLimiter SmallPermits { get; } = Limiters.Create(running: 4, waiting: 32);

    /// <summary>The pool of queries that have reserved memory.</summary>
    public ConcurrencyLimiter LargePermits { get; } = Limiters.Create(BulkPermits, MaxInProgress);

    /// <summary>The pool of queries whose client has fallen behind their answer.</summary>
    public ConcurrencyLimiter StreamingPermits { get; } = Limiters.Create(BulkPermits, MaxInProgress);

    /// <summary>The disk space for bodies and answers in the temporary folder, which may share its disk with the archive.</summary>
    public ByteLimiter TemporarySpace { get; } = new(Math.Min(MaxTemporaryBytes, FreeTemporaryBytes() / 2));

    public int InProgress => MaxInProgress - (int)inProgress.GetStatistics()!.CurrentAvailablePermits;

    /// <summary>The time limit covers the writing too, since a streamed answer does its work then.</summary>
    public async Task RunAsync(HttpContext context, RequestDelegate answer)
    {
        var aborted = context.RequestAborted;
        using var admission = await inProgress.EnterAsync(Name, aborted);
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
        inProgress.Dispose();
        SmallPermits.Dispose();
        LargePermits.Dispose();
        StreamingPermits.Dispose();
    }

    private static long FreeTemporaryBytes() => Disk.SpaceAt(Path.GetTempPath())?.Free ?? long.MaxValue;

    private async Task AnswerAsync(HttpContext context, RequestDelegate answer, CancellationToken cancel)
    {
        using var query = new HeavyQuery(this, cancel);
        await using var body = new HeavyResponseBody(context.Response.BodyWriter, query, TemporarySpace, cancel);
        context.Features.Set(query);
        await query.AcquirePermitAsync();
        await HeavyResponseFeature.RunAsync(context, body, answer);

        // ASP.NET's JSON writer stops in silence when it is cancelled.
        cancel.ThrowIfCancellationRequested();
        query.Dispose();
        await body.SendRestAsync();
    }
}
