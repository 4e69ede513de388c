using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Tests.Core;

public class CacheTests
{
    [Fact]
    public void A_full_cache_keeps_the_new_entry_and_stays_within_its_bytes()
    {
        using var cache = new BoundedCache<string, string>(limit: 1000);
        for (var key = 0; key < 500; key++)
        {
            cache.Add($"{key}", "value", size: 10 + (key % 7 * 50));

            Assert.NotNull(cache.Find($"{key}"));
            Assert.InRange(cache.Bytes, 1, 1000);
        }

        Assert.Null(cache.Find("0"));
    }

    [Fact]
    public void A_removed_entry_frees_its_bytes_and_is_told_of_once()
    {
        var dropped = new List<string>();
        using var cache = new BoundedCache<string, string>(limit: 100, dropped.Add);
        cache.Add("old", "first", size: 60);

        cache.Remove("old");
        cache.Remove("old");
        cache.Add("new", "second", size: 70);

        Assert.Equal(["first"], dropped);
        Assert.Equal((null, 70), (cache.Find("old"), cache.Bytes));
    }

    [Fact]
    public void An_entry_in_use_outlives_any_number_that_are_not_and_each_drop_is_told_at_once()
    {
        var dropped = new List<string>();
        using var cache = new BoundedCache<string, string>(limit: 3, dropped.Add);
        for (var key = 0; key < 10; key++)
        {
            cache.Add($"{key}", $"{key}", size: 1);

            Assert.Equal("0", cache.Find("0"));
        }

        Assert.Equal(["1", "2", "3", "4", "5", "6", "7"], dropped);
    }

    [Fact]
    public void A_cache_of_no_bytes_keeps_nothing()
    {
        using var cache = new BoundedCache<string, string>(limit: 0);
        cache.Add("1", "value", size: 1);

        Assert.Null(cache.Find("1"));
    }

    [Fact]
    public async Task A_shared_load_is_cancelled_only_when_its_last_waiter_leaves()
    {
        var loads = new SingleFlight<int>();
        var started = new TaskCompletionSource<CancellationToken>();
        Task<int> Load(CancellationToken abandoned)
        {
            started.SetResult(abandoned);
            return new TaskCompletionSource<int>().Task;
        }

        using CancellationTokenSource first = new(), second = new();
        Task[] waiters = [loads.JoinAsync("key", Load, first.Token), loads.JoinAsync("key", Load, second.Token)];
        var abandoned = await started.Task;

        await first.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiters[0]);
        Assert.False(abandoned.IsCancellationRequested);

        await second.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiters[1]);
        Assert.True(abandoned.IsCancellationRequested);
    }
}
