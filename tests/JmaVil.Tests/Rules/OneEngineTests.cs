using System.Buffers.Binary;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;
using static JmaVil.Tests.Operations.RainAtSites;

namespace JmaVil.Tests.Rules;

/// <summary>A question has one meaning, whichever route asks it.</summary>
public class OneEngineTests
{
    private const int ProductionStatus = 16 + 19;

    private static readonly DateTime Noon = Made.Time("2020-01-01T12:00Z");

    [Fact]
    public async Task A_rule_on_the_value_answers_for_as_many_cells_and_frames_as_a_plain_threshold()
    {
        // The whole grid twice over is past the limit for measures that look back.
        const string places = """
            id,WKT
            all,"POLYGON((118 20,150 20,150 48,118 48,118 20))"
            again,"POLYGON((118 20,150 20,150 48,118 48,118 20))"
            """;
        await using var server = await TestServer.WithFramesAsync(Scene(Noon, Weak), Scene(Noon.AddMinutes(10), Weak, Strong));

        var plain = await server.PostAsync("v1/vil/episodes?threshold=30", places);
        var ruled = await server.PostAsync("v1/vil/episodes?rule=value>=30", places);

        foreach (var answer in new[] { plain, ruled })
        {
            var episode = Assert.Single(answer["places"][1]["episodes"].AsArray());
            Assert.Equal(
                ("2020-01-01T12:10:00Z", 68.5, 139.89375), ((string)episode["start"], (double)episode["max"], (double)episode["maxLon"]));
        }

        await server.Http.PostAsync("v1/vil/episodes?rule=max:1h>=30", new StringContent(places)).IsProblemAsync(422, "queryTooLarge");
    }

    [Fact]
    public async Task An_hourly_cube_counts_the_frame_that_its_span_cuts_as_the_series_does()
    {
        await using var server = await TestServer.WithFramesAsync(Scene(Noon.AddMinutes(70), Strong), Scene(Noon.AddMinutes(80), Weak));
        const string span = "every=hour&from=2020-01-01T13:05Z&to=2020-01-01T14:00Z";

        var series = Assert.Single((await server.GetAsync($"v1/vil/series?{Made.Tokyo}&{span}"))["samples"].AsArray());
        var cube = await server.Http.GetByteArrayAsync($"v1/vil/cube.nc?bbox=139.766,35.677,139.768,35.682&{span}");

        // The file ends with its one cell's value, and then its minutes.
        var inCube = (BinaryPrimitives.ReadSingleBigEndian(cube.AsSpan(^8..)), BinaryPrimitives.ReadSingleBigEndian(cube.AsSpan(^4..)));
        Assert.Equal((68.5f, 10f), ((float)series["value"], (float)series["observedMinutes"]));
        Assert.Equal((68.5f, 10f), inCube);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    public async Task Effective_rain_is_a_test_everywhere_while_a_test_product_lies_within_three_half_lives(int hoursAgo, bool isTest)
    {
        await using var server = await TestServer.StartAsync(new FakeTimeProvider(Noon), Quiet);
        await server.StoreAsync(Rain(Product.Intensity, Noon.AddHours(-hoursAgo), west: 6, east: 0));
        await server.WatchAsync(settings: """{"product": "intensity", "rule": "effective:1.5h>=10"}""");

        await server.StoreAsync(Rain(Product.Intensity, Noon, west: 90, east: 0).With(ProductionStatus, 0));

        await server.ReadAsync();
        var asked = $"{Made.Tokyo}&measure=effective:1.5h";
        var notice = Assert.Single((await server.NoticesAsync()).AsArray());
        var episodes = await server.GetAsync($"v1/intensity/episodes?{asked}&threshold=10&from={Noon:s}Z");
        var series = await server.GetAsync($"v1/intensity/series?{asked}&from={Noon:s}Z");
        var point = await server.GetAsync($"v1/intensity/point?{asked}");
        Assert.All([notice, episodes, series, point], answer => Assert.Equal(isTest, (bool)answer["test"]));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(6, 6)]
    [InlineData(64, 26)]
    public async Task A_fold_deals_each_piece_to_one_of_as_many_workers_as_the_cores_and_pieces_allow(int cores, int workers)
    {
        var part = GridPart.Whole(Lattice.Of(Grid.OneKilometre)).SharedAmong(cores);
        var shares = new System.Collections.Concurrent.ConcurrentBag<int[]>();

        await part.ShareAsync((pieces, _) =>
        {
            shares.Add(pieces);
            return default;
        }, default);

        Assert.Equal(workers, shares.Count);
        Assert.Equal(part.Pieces, shares.SelectMany(pieces => pieces).Order());
    }
}
