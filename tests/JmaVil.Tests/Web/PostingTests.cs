using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Web.Endpoints.Watches;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>How notices reach a receiver. The server's clock stands still, so a wait ends only when a test moves it.</summary>
public sealed class PostingTests : WebhookTestBase
{
    private const string Private = "the receiver's private words";

    [Fact]
    public async Task A_post_is_the_listed_notice_signed_with_a_secret_that_is_shown_once()
    {
        var secret = (string)(await server.WatchAsync(receiver))["secret"];
        var again = await server.PutAsync("depots", $$"""{"product": "vil", "url": "{{receiver.Url}}"}""");

        await server.StoreAsync(Scene(clock.Now(), Strong));
        var tried = await server.TriedAtAsync(clock.Now());

        var post = Assert.Single(receiver.Posts);
        post.Json.Is((await server.NoticesAsync())[0].ToJsonString());
        Assert.Equal(
            ((string)post.Json["id"], "1577836800", true, "application/json"),
            (post.Id, post.Headers["webhook-timestamp"], post.IsSignedWith(secret), post.Headers["Content-Type"]));
        tried.Is($$"""{"notice": "{{post.Id}}", "time": "2020-01-01T00:00:00Z", "delivered": true, "status": 204, "error": null}""");
        Assert.StartsWith("whsec_", secret, StringComparison.Ordinal);
        Assert.All(
            [await again.JsonAsync(HttpStatusCode.OK), await server.ReadAsync(), await server.ReadAsync(""), await server.TestWatchAsync()],
            answer => Assert.DoesNotContain("whsec_", answer.ToJsonString(), StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_test_notice_is_signed_with_the_users_own_secret_and_is_not_listed()
    {
        var secret = $"whsec_{Convert.ToBase64String(new byte[24])}";
        var made = await server.WatchAsync(receiver, $$"""{"secret": "{{secret}}"}""");
        receiver.Reply = Receiver.Status(202);

        var answer = await server.TestWatchAsync();

        var post = Assert.Single(receiver.Posts);
        Assert.Null(made["secret"]);
        Assert.Equal((202, "test", true), ((int)answer["status"], (string)post.Json["type"], (bool)post.Json["test"]));
        Assert.True(post.IsSignedWith(secret));
        Assert.Empty(await server.ToldAsync());
    }

    [Theory]
    [InlineData(16, true)]
    [InlineData(24, false)]
    public async Task A_short_secret_still_signs_and_gets_a_warning(int bytes, bool warns)
    {
        var secret = $"whsec_{Convert.ToBase64String(new byte[bytes])}";

        var made = await server.WatchAsync(receiver, $$"""{"secret": "{{secret}}"}""");
        await server.TestWatchAsync();

        Assert.Equal(warns, $"{made["warnings"]}".Contains("shorter than the 24 bytes", StringComparison.Ordinal));
        Assert.True(Assert.Single(receiver.Posts).IsSignedWith(secret));
    }

    [Fact]
    public async Task The_text_format_posts_the_text_alone_with_no_mention_or_link_in_it()
    {
        await server.WatchAsync(receiver, """{"format": "text"}""", "id,mesh\n\"<!here> @all R&D [a](b) \"\"c\"\"\",53394611");

        await server.StoreAsync(Scene(clock.Now(), Strong));

        var (name, text) = Assert.Single((await receiver.WaitForAsync(1))[0].Json.AsObject());
        Assert.Equal("text", name);
        Assert.EndsWith(": &lt;!here&gt; ＠all R&amp;D [a] (b) \"c\" (68.5)", (string)text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failed_post_is_repeated_with_its_id_and_holds_back_the_later_ones()
    {
        receiver.Reply = Receiver.Status(500);
        await FailThreeAsync();

        clock.Advance(TimeSpan.FromSeconds(10));
        await server.TriedAtAsync(clock.Now());
        Assert.Equal(3, (int)(await server.ReadAsync())["waiting"]);
        receiver.Reply = Receiver.Status(200);
        clock.Advance(TimeSpan.FromSeconds(10));
        await server.AllDeliveredAsync();

        var ids = (await server.NoticesAsync()).Each<string>("id");
        Assert.Equal([ids[0], ids[0], .. ids], receiver.Posts.Select(post => post.Id));
        Assert.Equal(["1577836800", "1577836810", "1577836820"], receiver.Posts[..3].Select(post => post.Headers["webhook-timestamp"]));
    }

    [Fact]
    public async Task After_a_day_a_notice_that_fails_is_given_up_and_stays_listed()
    {
        receiver.Reply = Receiver.Status(500);
        await FailThreeAsync();

        clock.Advance(TimeSpan.FromDays(1));
        await server.AllDeliveredAsync();

        var ids = (await server.NoticesAsync()).Each<string>("id");
        Assert.Equal([ids[0], .. ids], receiver.Posts.Select(post => post.Id));
    }

    [Fact]
    public async Task Mending_the_url_sends_what_waits_to_the_new_one()
    {
        using var mended = new Receiver();
        receiver.Reply = Receiver.Status(404);
        await FailThreeAsync();

        await server.PutAsync("depots", $$"""{"product": "vil", "url": "{{mended.Url}}"}""");

        Assert.Equal(await server.ToldAsync(), (await mended.WaitForAsync(3)).Select(post => InShort(post.Json)));
    }

    [Fact]
    public void The_waits_begin_within_10_s_and_grow_for_a_day()
    {
        var tries = new List<DateTime> { clock.Now() };
        while (NoticeDeliveryService.NextTry(tries[0], tries.Count - 1, tries[^1]) is { } next)
        {
            tries.Add(next);
        }

        var waits = tries.Zip(tries.Skip(1), (one, next) => (next - one).TotalSeconds).ToList();
        Assert.Equal([4, 8, 16, 32, 64, 128, 256, 512, 900], waits.Distinct());
        Assert.Equal(waits.Order(), waits);
        Assert.InRange((tries[^1] - tries[0]).TotalHours, 24, 24.25);
    }

    [Fact]
    public async Task Silent_receivers_hold_up_neither_uploads_nor_other_watches_and_are_left_after_15_s()
    {
        const int silentWatches = 40;
        using var silent = new Receiver { Reply = Receiver.Silence };
        await server.WatchAsync(receiver);
        await Parallel.ForAsync(0, silentWatches, async (n, _) => await server.WatchAsync(silent, id: $"a{n}"));

        await server.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong));
        await silent.WaitForAsync(silentWatches);
        await server.StoreAsync(Scene(clock.Now(), Dry));

        Assert.Equal(["23:50 reached west", "00:00 cleared west"], (await receiver.WaitForAsync(2)).Select(post => InShort(post.Json)));
        Assert.Null((await server.ReadAsync("a0"))["lastDelivery"]);
        var began = clock.Now();
        clock.Advance(TimeSpan.FromSeconds(15));
        Assert.Equal("The receiver did not answer within 15 s.", (string)(await server.TriedAtAsync(began, "a0"))["error"]);
    }

    [Fact]
    public async Task A_reply_is_bounded_never_shown_and_never_followed()
    {
        using var elsewhere = new Receiver();
        await server.WatchAsync(receiver);
        var cutOff = new TaskCompletionSource();
        async Task EndlessAsync(Stream stream)
        {
            await Receiver.Status(200)(stream);
            await Assert.ThrowsAsync<IOException>(async () =>
            {
                while (true)
                {
                    await Receiver.Saying(Private)(stream);
                }
            });
            cutOff.SetResult();
        }

        (Func<Stream, Task> Reply, int? Status, string? Error)[] cases =
        [
            (EndlessAsync, 200, null),
            (Receiver.Status(500, $"\r\n{Private}"), 500, "answered 500"),
            (Receiver.Status(307, $"Location: {elsewhere.Url}\r\n\r\n"), 307, "redirects are not followed"),
            (Receiver.Status(200, $"X: {string.Concat(Enumerable.Repeat(Private, 2000))}\r\n\r\n"), null, "too large"),
            (Receiver.Saying($"{Private}\r\n\r\n"), null, "not HTTP"),
            (Receiver.Saying(""), null, "cut short"),
        ];
        foreach (var (reply, status, error) in cases)
        {
            receiver.Reply = reply;

            var answer = await server.TestWatchAsync();

            Assert.Equal((status, error is null), ((int?)answer["status"], (bool)answer["delivered"]));
            Assert.Contains(error ?? "", (string)answer["error"] ?? "", StringComparison.Ordinal);
            Assert.DoesNotContain("private", new JsonArray(answer, await server.ReadAsync()).ToJsonString(), StringComparison.Ordinal);
        }

        await cutOff.Task.WaitAsync(Soon.Deadline);
        Assert.Empty(elsewhere.Posts);
    }

    /// <summary>Three notices, of which the first has been tried once.</summary>
    private async Task FailThreeAsync()
    {
        await server.WatchAsync(receiver);
        await server.StoreAsync(Scene(clock.Now().AddMinutes(-10), Strong), Scene(clock.Now(), Dry, Strong));
        Assert.False((bool)(await server.TriedAtAsync(clock.Now()))["delivered"]);
    }
}
