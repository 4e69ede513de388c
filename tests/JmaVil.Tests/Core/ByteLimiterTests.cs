using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Runtime.Problems;

namespace JmaVil.Tests.Core;

public class ByteLimiterTests
{
    private readonly ByteLimiter limiter = new(100);

    [Fact]
    public async Task Work_waits_in_order_and_what_needs_more_than_all_runs_alone()
    {
        var first = await limiter.ReserveAsync(60, CancellationToken.None);
        var huge = limiter.ReserveAsync(500, CancellationToken.None).AsTask();
        var small = limiter.ReserveAsync(10, CancellationToken.None).AsTask();
        Assert.Null(limiter.TryReserve(1));

        first.Dispose();
        using (await huge)
        {
            Assert.Equal((100, false), (limiter.Used, small.IsCompleted));
        }

        (await small).Dispose();
        Assert.Equal(0, limiter.Used);
    }

    [Fact]
    public async Task One_that_leaves_the_queue_lets_the_next_in()
    {
        using var leaving = new CancellationTokenSource();
        using var first = await limiter.ReserveAsync(60, CancellationToken.None);
        var large = limiter.ReserveAsync(60, leaving.Token).AsTask();
        var small = limiter.ReserveAsync(10, CancellationToken.None).AsTask();

        await leaving.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large);
        Assert.Equal(10, (await small).Bytes);
    }

    [Fact]
    public async Task Of_two_that_would_wait_for_each_other_to_grow_the_second_is_refused_and_the_first_goes_before_newcomers()
    {
        using var first = await limiter.ReserveAsync(40, CancellationToken.None);
        var second = await limiter.ReserveAsync(40, CancellationToken.None);
        var newcomer = limiter.ReserveAsync(50, CancellationToken.None).AsTask();
        var growing = first.ResizeAsync(70, CancellationToken.None);

        var refusal = await Assert.ThrowsAsync<ProblemException>(() => second.ResizeAsync(70, CancellationToken.None));
        second.Dispose();
        await growing;

        Assert.Equal((ProblemCode.Overloaded, 70, false), (refusal.Code, limiter.Used, newcomer.IsCompleted));
    }

    [Theory]
    [InlineData(512, 68, 34)]
    [InlineData(1536, 256, 128)]
    public void The_default_caches_are_cut_only_to_fit_a_small_heap(long heap, long grid, long tile)
    {
        var budget = new MemoryBudget(heap << 20, 256 << 20, 128 << 20);

        Assert.Equal((grid, tile), (budget.GridCacheBytes >> 20, budget.TileCacheBytes >> 20));
    }
}
