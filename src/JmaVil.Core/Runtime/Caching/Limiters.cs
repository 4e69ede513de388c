using System.Threading.RateLimiting;

namespace JmaVil.Core.Runtime.Caching;

/// <summary>Concurrency limits for costly work. Disposing a lease lets the next caller run.</summary>
internal static class Limiters
{
    public static ConcurrencyLimiter Create(int running, int waiting) =>
        new(new ConcurrencyLimiterOptions { PermitLimit = running, QueueLimit = waiting });

    /// <summary>Waits for a permit. <paramref name="work"/> names the work in the plural, for the error message.</summary>
    /// <exception cref="ProblemException">The queue is full.</exception>
    public static async ValueTask<RateLimitLease> EnterAsync(this ConcurrencyLimiter limiter, string work, CancellationToken cancel)
    {
        var lease = await limiter.AcquireAsync(permitCount: 1, cancel);
        if (!lease.IsAcquired)
        {
            throw new ProblemException(ProblemCode.Overloaded, $"Too many {work} are running or waiting. Try again shortly.");
        }

        return lease;
    }
}
