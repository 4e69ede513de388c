using System.Collections.Concurrent;
using JmaVil.Core.Radar.Products;
using JmaVil.Tests.Operations;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Watches;

/// <summary>Feeds a server rain at the two <see cref="Watching.Sites"/>, in mm/h, on a clock of its own. -1 is a missing cell.</summary>
internal sealed class RainFeed(Product? product = null)
{
    public const int Missing = -1;

    public static readonly DateTime Start = Made.Time("2020-01-02T00:00Z");

    private static readonly ConcurrentDictionary<(Product, int, int), byte[]> Scenes = [];

    public Product Product { get; } = product ?? Product.Intensity;

    public FakeTimeProvider Clock { get; } = new(Start);

    public TimeSpan Period => TimeSpan.FromMinutes(Product.PeriodMinutes);

    public Task<TestServer> StartAsync(params string[] settings) =>
        TestServer.StartAsync(Clock, [RainAtSites.Quiet, "JmaVil:BuildSummaries=false", .. settings]);

    public byte[] FrameAt(DateTime time, int west, int east = 0) =>
        Scenes.GetOrAdd((Product, west, east), _ => RainAtSites.Rain(Product, Start, west, east)).At(time);

    /// <summary>So many equal frames, of which the last is stamped so many periods ago.</summary>
    public IEnumerable<byte[]> Past(int frames, int west, int east = 0, int periodsAgo = 0) =>
        Enumerable.Range(0, frames).Reverse().Select(step => FrameAt(Clock.Now() - ((step + periodsAgo) * Period), west, east));

    /// <summary>So many equal frames, each stored when it is observed, and judged before the clock goes on.</summary>
    public async Task SendAsync(Api server, int frames, int west, int east = 0)
    {
        for (var step = 0; step < frames; step++)
        {
            Clock.Advance(Period);
            await server.StoreAsync(FrameAt(Clock.Now(), west, east));
            await server.ReadAsync("");
        }
    }

    public void Skip(int frames) => Clock.Advance(frames * Period);
}
