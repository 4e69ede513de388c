using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Web;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>The bodies for chat services, and what a receiver can ask of the server. The clock moves only when a test moves it.</summary>
public sealed class ChatFormatTests : WebhookTestBase
{
    private const string Hostile = "id,mesh\nR&D <users/all> [toall](x) *a* {{b}},53394611";
    private const string Observed =
        "depots: Vertically integrated liquid was observed at or above 10 kg/m2 at 1 place at 2020-01-01 09:00 JST:";

    [Theory]
    [InlineData("googleChat", """{"text": "[Test] OBSERVED R&D ＜users/all＞ [toall](x) ＊a＊ {{b}} (68.5)"}""")]
    [InlineData("lineWorks", """{"body": {"text": "[Test] OBSERVED R&D ＜users/all＞ [toall](x) *a* {{b}} (68.5)"}}""")]
    [InlineData("discord", """
        {"content": "\\[Test\\] OBSERVED R&D \\<users/all> \\[toall\\](x) \\*a\\* {{b}} (68.5)", "allowed_mentions": {"parse": []}}
        """)]
    [InlineData("teams", """
        {"type": "message", "attachments": [{"contentType": "application/vnd.microsoft.card.adaptive", "contentUrl": null, "content": {
          "$schema": "http://adaptivecards.io/schemas/adaptive-card.json", "type": "AdaptiveCard", "version": "1.2",
          "body": [{"type": "RichTextBlock", "inlines": [
            {"type": "TextRun", "text": "[Test] OBSERVED R&D ＜users/all＞ [toall](x) *a* ｛｛b｝｝ (68.5)"}]}]}}]}
        """)]
    public async Task Each_service_gets_its_own_body_in_which_a_name_is_only_text(string format, string expected)
    {
        var made = await server.WatchAsync(receiver, $$"""{"format": "{{format}}"}""", Hostile);

        await server.StoreAsync(Scene(clock.Now(), Strong));

        var post = (await receiver.WaitForAsync(1))[0];
        post.Json.Is(expected.Replace("OBSERVED", Observed, StringComparison.Ordinal));
        Assert.Equal((format, true), ((string)made["format"], post.IsSignedWith((string)made["secret"])));
    }

    [Fact]
    public async Task Chatwork_gets_a_form_and_a_token_that_is_never_shown_and_goes_to_no_other_server()
    {
        using var other = new Receiver();
        Task<HttpResponseMessage> PutAsync(string url) =>
            server.PutAsync("depots", $$"""{"product": "vil", "format": "chatwork", "url": "{{url}}"}""");
        await PutAsync(receiver.Url).IsProblemAsync(400, "invalidParameter", "token is missing");
        var made = await server.WatchAsync(receiver, """{"format": "chatwork", "token": "hush123"}""", Hostile);
        var again = await (await PutAsync($"{receiver.Url}/2")).JsonAsync(HttpStatusCode.OK);
        await PutAsync(other.Url).IsProblemAsync(400, "invalidParameter", "token is missing");

        await server.StoreAsync(Scene(clock.Now(), Strong));

        var post = (await receiver.WaitForAsync(1))[0];
        var form = HttpUtility.ParseQueryString(Encoding.ASCII.GetString(post.Body));
        Assert.Equal(("application/x-www-form-urlencoded", "hush123"), (post.Headers["Content-Type"], post.Headers["X-ChatWorkToken"]));
        Assert.Equal($"［Test］ {Observed} R&D <users/all> ［toall］(x) *a* {{{{b}}}} (68.5)", form["body"]);
        Assert.Equal((2, "1"), (form.Count, form["self_unread"]));
        Assert.DoesNotContain("hush", new JsonArray(made, again, await server.ReadAsync("")).ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(429, "120")]
    [InlineData(503, "Wed, 01 Jan 2020 00:02:00 GMT")]
    public async Task Nothing_is_posted_before_the_time_in_Retry_After(int status, string header)
    {
        using var witness = new Receiver();
        receiver.Reply = Receiver.Status(status, $"Retry-After: {header}\r\n\r\n");
        await server.WatchAsync(receiver);
        await server.StoreAsync(Scene(clock.Now(), Strong));
        Assert.Equal("2020-01-01T00:02:00Z", (string)(await server.TriedAtAsync(clock.Now()))["retryAfter"]);
        receiver.Reply = Receiver.Status(204);

        // The other watch's post shows that the outbox was gone through at this time.
        clock.Advance(TimeSpan.FromSeconds(119));
        await server.WatchAsync(witness, id: "witness");
        await server.StoreAsync(Scene(clock.Now(), Strong));
        await server.TriedAtAsync(clock.Now(), "witness");
        clock.Advance(TimeSpan.FromSeconds(1));
        await server.AllDeliveredAsync();

        Assert.Equal(["1577836800", "1577836920"], receiver.Posts.Select(post => post.Headers["webhook-timestamp"]));
    }

    [Theory]
    [InlineData("discord", "/api/webhooks/1/abc", "2020-01-01T00:00:02Z")]
    [InlineData("discord", "/api/v6/webhooks/1/abc", "2020-01-01T00:00:02Z")]
    [InlineData("discord", "/api/v10/webhooks/1/abc", "2020-01-01T00:31:40Z")]
    [InlineData("text", "/api/webhooks/1/abc", "2020-01-01T00:31:40Z")]
    public async Task Discords_Retry_After_is_in_milliseconds_unless_its_url_names_a_newer_API(string format, string path, string time)
    {
        receiver.Reply = Receiver.Status(429, "Retry-After: 1900\r\n\r\n");
        await server.WatchAsync(settings: $$"""{"format": "{{format}}", "url": "{{receiver.Url}}{{path}}"}""");

        await server.StoreAsync(Scene(clock.Now(), Strong));

        Assert.Equal(time, (string)(await server.TriedAtAsync(clock.Now()))["retryAfter"]);
    }

    [Fact]
    public async Task A_test_that_Teams_has_only_accepted_says_so()
    {
        receiver.Reply = Receiver.Status(202);
        await server.WatchAsync(receiver, """{"format": "teams"}""");

        var answer = await server.TestWatchAsync();

        Assert.True((bool)answer["delivered"]);
        Assert.Contains("run history", (string)Assert.Single(answer["warnings"].AsArray()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task After_a_410_nothing_is_posted_until_the_watch_is_put_again_and_the_watch_says_why()
    {
        using var mended = new Receiver();
        receiver.Reply = Receiver.Status(410);
        await server.WatchAsync(receiver);
        await server.StoreAsync(Scene(clock.Now(), Strong));
        await server.TriedAtAsync(clock.Now());

        // The first notice is given up after its day, and the second waits.
        clock.Advance(TimeSpan.FromDays(1));
        await server.AllDeliveredAsync();
        await server.PutAsync("depots/places", Sites);
        await server.StoreAsync(Scene(clock.Now(), Dry));
        var stopped = await server.ReadAsync();
        Assert.Contains("410", (string)stopped["stopped"], StringComparison.Ordinal);
        stopped["url"] = mended.Url;
        var resumed = await (await server.PutAsync("depots", stopped.ToJsonString())).JsonAsync(HttpStatusCode.OK);

        Assert.Equal(["00:00 cleared west"], (await mended.WaitForAsync(1)).Select(post => InShort(post.Json)));
        Assert.Single(receiver.Posts);
        Assert.Null(resumed["stopped"]);
    }

    [Fact]
    public async Task A_notice_that_is_too_large_is_posted_again_at_once_with_its_strongest_places_and_says_so()
    {
        receiver.Reply = stream => Receiver.Status(receiver.Posts[^1].Body.Length > 4000 ? 413 : 204)(stream);
        var weaker = string.Concat(Enumerable.Range(0, 4999).Select(n => $"w{n},35.681236,139.767125\n"));
        var secret = (string)(await server.WatchAsync(receiver, places: $"id,lat,lon\n{weaker}top,35.681236,139.892125"))["secret"];

        await server.StoreAsync(Scene(clock.Now(), Strong, 141));
        await server.AllDeliveredAsync();

        var (posts, last) = (receiver.Posts, receiver.Posts[^1].Json);
        Assert.Equal([5000, 100, 10], posts.Select(post => post.Json["places"].AsArray().Count));
        Assert.All(posts, post => Assert.True(post.Id == posts[0].Id && post.IsSignedWith(secret)));
        Assert.Equal((4990, "top"), ((int)last["cut"], (string)last["places"][9]["id"]));
        Assert.Matches(@"5,000 places.*: top \(89.5\), .* and 4,990 more\. This notice was cut to its strongest 10,", (string)last["text"]);
        Assert.Equal(10, (int)(await server.ReadAsync())["lastDelivery"]["cutTo"]);
        Assert.Equal(5000, (await server.NoticesAsync())[0]["places"].AsArray().Count);
    }

    [Fact]
    [Slow]
    public async Task A_413_is_heard_from_a_receiver_that_hangs_up_while_the_notice_is_still_being_sent()
    {
        // The notice is larger than a socket's buffers, so its sending cannot end before the receiver hangs up.
        receiver.MostBytes = 100_000;
        await server.WatchAsync(receiver, places: $"mesh\n{string.Concat(Enumerable.Repeat("53394611\n", 100_000))}");

        await server.StoreAsync(Scene(clock.Now(), Strong));
        await server.AllDeliveredAsync();

        Assert.Equal(100, Assert.Single(receiver.Posts).Json["places"].AsArray().Count);
    }
}
