using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Web;

/// <summary>What <c>--demo</c> has to show once it has stored its past days.</summary>
[Slow]
public sealed class DemoTests(DemoTests.Demo demo) : IClassFixture<DemoTests.Demo>
{
    private readonly TestServer server = demo.Server;

    [Fact]
    public async Task Its_rainfall_has_one_gap_of_three_hours()
    {
        var times = (await server.GetAsync("v1/rainfall/frames?limit=1000"))["frames"].Each<string>("time").Select(Made.Time).ToList();

        var gap = Assert.Single(times.Zip(times.Skip(1)), pair => (pair.First - pair.Second).TotalHours != 1);
        Assert.Equal((Made.Time("2020-05-28T19:00Z"), Made.Time("2020-05-28T15:00Z")), gap);
    }

    [Theory]
    [InlineData("15:50", false)]
    [InlineData("16:00", true)]
    [InlineData("16:30", true)]
    [InlineData("16:40", false)]
    public async Task The_Tokyo_radar_was_down_for_four_frames_yesterday_and_the_sea_that_only_it_covers_was_missing(string at, bool isDown)
    {
        var time = $"time=2020-05-31T{at}&tz=JST";

        var radars = (await server.GetAsync($"v1/vil/radars?{time}"))["radars"].AsArray();
        var sea = await server.GetAsync($"v1/vil/point?lat=34.5&lon=142.7&{time}");
        var city = await server.GetAsync($"v1/vil/point?{Made.Tokyo}&{time}");

        var down = radars.Where(radar => (string)radar["status"] != "echo").Select(radar => (string)radar["id"]);
        Assert.Equal(isDown ? ["tokyo"] : [], down);
        Assert.Equal(isDown, (string)sea["state"] == "missing");
        Assert.True((double)city["value"] > 0);
    }

    [Fact]
    public async Task Its_shared_watch_has_a_section_at_each_stage_and_says_that_its_numbers_are_examples()
    {
        const string watch = "v1/watches/example-roads";
        await Soon.TrueAsync(async () => (string)(await server.ReadAsync("example-roads"))["lastFrame"] == "2020-06-01T12:00:00Z");

        var (status, log) = (await server.GetAsync($"{watch}/status"), await server.GetAsync($"{watch}/log"));

        Assert.Equal(["closed (example)", "slow (example)", "caution (example)", null], status["places"].Each<string>("stage").Distinct());
        Assert.All(status["places"].Each<string>("name"), name => Assert.EndsWith("(example)", name, StringComparison.Ordinal));
        Assert.Contains("threshold.reached", log["entries"].Each<string>("type"));
        Assert.DoesNotContain(true, log["entries"].Each<bool>("late"));
    }

    public sealed class Demo : IAsyncLifetime
    {
        internal FakeTimeProvider Clock { get; } = new(Made.Time("2020-06-01T12:05Z"));

        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Server = await TestServer.StartAsync(Clock, "demo=true", "JmaVil:BuildSummaries=false");

            // The demo stores its past at the first tick of its clock, and the intensity last.
            await Soon.TrueAsync(async () =>
            {
                Clock.Advance(TimeSpan.FromSeconds(Clock.Now().Minute < 9 ? 1 : 0));
                var products = (await Server.GetAsync("v1/products"))["products"].AsArray();
                return products.Any(product => (string)product["id"] == "intensity" && (int)product["frameCount"] >= 150);
            });
        }

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
