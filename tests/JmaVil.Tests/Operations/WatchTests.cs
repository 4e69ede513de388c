using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Operations;

/// <summary>Watches through crashes, replicas, moves and damage.</summary>
public sealed class WatchTests(Postgres postgres) : IDisposable
{
    private readonly Receiver receiver = new();

    public static TheoryData<string> Kinds => Store.Kinds;

    public void Dispose() => receiver.Dispose();

    [Theory]
    [Slow]
    [InlineData("SQLite", 1)]
    [InlineData("PostgreSQL", 1)]
    [InlineData("PostgreSQL", 2)]
    public async Task A_server_that_is_killed_between_upload_and_delivery_loses_no_notice_and_keeps_their_order(string kind, int replicas)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        using var doomed = await store.StartProcessAsync($"--{Receiver.Allowed}");
        var start = MinutesAgo(40);
        receiver.Reply = Receiver.Silence;
        await doomed.WatchAsync(receiver);
        await doomed.StoreAsync(Scene(start, Strong));
        await receiver.WaitForAsync(1);
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var replica = replicas == 2 ? await store.StartAsync(clock, Receiver.Allowed) : null;

        await doomed.StoreAsync(Scene(start.AddMinutes(10), Dry, Strong));
        await doomed.StoreAsync(Scene(start.AddMinutes(20), Missing, Strong), Scene(start.AddMinutes(30), Strong));
        doomed.Child.Kill();

        // The post that was cut off is repeated within 30 s.
        receiver.Reply = Receiver.Status(204);
        clock.SetUtcNow(DateTimeOffset.UtcNow.AddSeconds(25));
        await using var restarted = replica is null ? await store.StartAsync(clock, Receiver.Allowed) : null;
        var survivor = replica ?? restarted;
        await survivor.AllDeliveredAsync();

        var (ids, posts) = ((await survivor.NoticesAsync()).Each<string>("id"), receiver.Posts);
        Assert.Equal(
            ["reached west", "reached east", "cleared west", "missing west", "resumed west", "reached west", "cleared east"],
            (await survivor.ToldAsync()).Select(told => told[6..]));
        Assert.Equal([ids[0], .. ids], posts.Select(post => post.Id).TakeLast(ids.Length + 1));
        Assert.All(posts.SkipLast(ids.Length), post => Assert.Equal(ids[0], post.Id));
    }

    [Fact]
    [Slow]
    public async Task Frames_that_no_server_lived_to_judge_are_judged_in_order_at_the_next_start()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        await using (var first = await store.StartAsync(Receiver.Allowed))
        {
            await first.WatchAsync(receiver);
        }

        var start = MinutesAgo(30);
        var file = store.Scratch.Write("in/frames.bin", [
            .. Scene(start.AddHours(-2), Dry, Strong), .. Scene(start, Strong), .. Scene(start.AddMinutes(10), Dry),
            .. Scene(start.AddMinutes(20), Strong)]);
        Assert.Equal(0, (await store.RunAsync("--import", file, "--exit", $"--{Receiver.Allowed}")).Code);
        Assert.Empty(receiver.Posts);

        // By now they are over an hour old.
        await using var next = await store.StartAsync(new FakeTimeProvider(DateTimeOffset.UtcNow.AddHours(5)), Receiver.Allowed);

        var posts = await receiver.WaitForAsync(3);
        Assert.Equal(["reached west", "cleared west", "reached west"], posts[..3].Select(post => InShort(post.Json)[6..]));
    }

    [Fact]
    [Slow]
    public async Task Two_replicas_judge_each_frame_once_and_post_each_notice_once()
    {
        using var store = await Store.CreateAsync("PostgreSQL", postgres);
        var clock = Clock();
        var both = await Task.WhenAll(store.StartAsync(clock, Receiver.Allowed), store.StartAsync(clock, Receiver.Allowed));
        await using TestServer one = both[0], other = both[1];
        var answers = await Task.WhenAll(both.Select(server => server.PutAsync("depots", $$"""
            {"product": "vil", "clearMinutes": 0, "url": "{{receiver.Url}}"}
            """)));
        await other.PutAsync("depots/places", Sites);

        for (var n = 0; n < 20; n++)
        {
            await Task.WhenAll(both.Select(server => server.UploadAsync(Scene(clock.Now().AddMinutes(n), n % 2 == 0 ? Strong : Dry))));
        }

        await one.AllDeliveredAsync();
        string[] expected = [.. Enumerable.Range(0, 20).Select(n => $"00:{n:00} {(n % 2 == 0 ? "reached" : "cleared")} west")];
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Created], answers.Select(answer => answer.StatusCode).Order());
        Assert.Equal(expected, await other.ToldAsync());
        Assert.Equal(expected, receiver.Posts.Select(post => InShort(post.Json)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_state_changes_only_together_with_its_notice(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var clock = Clock();
        await using var server = await store.StartAsync(clock);
        await server.WatchAsync();

        await store.ExecuteAsync("ALTER TABLE notices RENAME TO away");
        await server.StoreAsync(Scene(clock.Now(), Strong));
        var meanwhile = await server.ReadAsync();
        await store.ExecuteAsync("ALTER TABLE away RENAME TO notices");

        Assert.Empty(meanwhile["hit"].AsArray());
        Assert.Contains("may not be judged", (string)meanwhile["warnings"][0], StringComparison.Ordinal);
        Assert.Equal(["00:00 reached west"], await server.ToldAsync());
    }

    [Fact]
    public async Task A_damaged_watch_harms_no_other_and_can_be_deleted()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        await using var server = await store.StartAsync(Clock(), "Logging:LogLevel:Default=None");
        await server.WatchAsync();
        await server.WatchAsync(id: "spoilt");
        await store.ExecuteAsync("UPDATE watches SET settings = '{' WHERE id = 'spoilt'");

        await server.StoreAsync(Scene(Clock().Now(), Strong));

        Assert.Equal(["00:00 reached west"], await server.ToldAsync());
        Assert.Contains("'spoilt' is damaged", (string)(await server.ReadAsync(""))["warnings"][0], StringComparison.Ordinal);
        await server.PutAsync("spoilt", """{"product": "vil"}""").IsProblemAsync(503, "archiveDamaged", "Delete it");
        await server.PutAsync("spoilt/places", Sites).IsProblemAsync(503, "archiveDamaged", "Delete it");
        await server.WriteAsync(HttpMethod.Post, "v1/watches/spoilt/test").IsProblemAsync(503, "archiveDamaged", "Delete it");
        Assert.Equal(HttpStatusCode.NoContent, (await server.WriteAsync(HttpMethod.Delete, "v1/watches/spoilt")).StatusCode);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_holds_2_000_watches_and_judges_them_all(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using var server = await store.StartAsync(Clock());
        await server.WatchAsync();
        await store.ExecuteAsync("""
            WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 1998)
            INSERT INTO watches (id, revision, product, settings, places, fed, judged, is_stale, last_notice, last_delivery, state)
            SELECT 'copy' || n, revision, product, settings, places, fed, judged, is_stale, last_notice, last_delivery, state
            FROM watches, copies
            """);

        await server.WatchAsync(id: "last");
        await server.PutAsync("more", """{"product": "vil"}""").IsProblemAsync(422, "queryTooLarge", "2,000 watches");
        await server.StoreAsync(Scene(Clock().Now(), Strong));

        Assert.Equal(2000, (await server.ReadAsync(""))["watches"].AsArray().Count(watch => watch["hit"].AsArray().Count == 1));
    }

    [Fact]
    public async Task A_start_tries_what_waits_at_once_and_checks_its_address_again()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        var clock = Clock();
        receiver.Reply = Receiver.Status(503);
        await using (var allowing = await store.StartAsync(clock, Receiver.Allowed))
        {
            await allowing.WatchAsync(receiver);
            await allowing.StoreAsync(Scene(clock.Now(), Strong));
            await allowing.TriedAtAsync(clock.Now());
        }

        clock.Advance(TimeSpan.FromSeconds(1));
        await using var strict = await store.StartAsync(clock);

        Assert.Contains("JmaVil:WebhookNetworks", (string)(await strict.TriedAtAsync(clock.Now()))["error"], StringComparison.Ordinal);
        Assert.Single(receiver.Posts);
    }

    [Fact]
    [Slow]
    public async Task Export_and_import_carry_watches_with_their_secrets_states_and_waiting_notices_to_PostgreSQL()
    {
        using Store from = await Store.CreateAsync("SQLite", postgres), to = await Store.CreateAsync("PostgreSQL", postgres);
        var (start, file) = (MinutesAgo(20), from.Scratch["moved/jmavil-watches.json"]);
        receiver.Reply = Receiver.Status(503);
        var old = await from.StartAsync(Receiver.Allowed);
        var secret = (string)(await old.WatchAsync(receiver, """{"radiusKm": 2, "lang": "ja"}"""))["secret"];
        await old.PutAsync("empty", """{"product": "rainfall"}""");
        await old.StoreAsync(Scene(start, Strong));
        await receiver.WaitForAsync(1);
        var (notice, hit) = ((await old.NoticesAsync())[0], (await old.ReadAsync())["hit"]);
        await old.DisposeAsync();

        var (code, output) = await from.RunAsync("--export", "moved");
        receiver.Reply = Receiver.Status(204);
        await using var moved = await to.StartAsync(Receiver.Allowed, $"import={from.Scratch["moved"]}");
        (await moved.ReadAsync())["hit"].Is(hit.ToJsonString());
        await moved.StoreAsync(Scene(start.AddMinutes(10), Strong), Scene(start.AddMinutes(20), Dry));
        await moved.AllDeliveredAsync();

        Assert.Equal((0, true), (code, output.Contains("Exported 2 watches", StringComparison.Ordinal)));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(file) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
        Assert.Equal(["depots", "empty"], (await moved.ReadAsync(""))["watches"].Each<string>("id"));
        Assert.Equal(["reached west", "cleared west"], (await moved.ToldAsync()).Select(told => told[6..]));
        receiver.Posts[^2].Json.Is(notice.ToJsonString());
        Assert.True(receiver.Posts[^1].IsSignedWith(secret));

        // The same file again changes nothing, and a damaged one is named.
        var cut = from.Scratch.Write("cut/jmavil-watches.json", File.ReadAllBytes(file)[..100]);
        (code, output) = await to.RunAsync("--import", file, "--import", cut, "--exit");
        Assert.Equal((1, 2), (code, (await moved.ToldAsync()).Length));
        Assert.Matches(@"(?s)without --replace: .*depots.*rejected .*cut.*cut short", output);
    }

    [Fact]
    [Slow]
    public async Task Metrics_count_notices_and_failures_and_neither_they_nor_the_log_hold_a_url_or_a_secret()
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(
            scratch.Path, [$"--{Receiver.Allowed}", "--JmaVil:WarmUp=false", "--Logging:LogLevel:Default=Trace"]);
        var (start, metrics) = (MinutesAgo(10), "");
        async Task<bool> ShowsAsync(params string[] lines)
        {
            metrics = await server.Http.GetStringAsync("metrics");
            var plain = Regex.Replace(metrics, """otel_scope_\w+="[^"]*",?""", "").Replace("{}", "", StringComparison.Ordinal);
            return lines.All(line => Regex.IsMatch(plain, $@"(?m)^jmavil_{line}\b"));
        }

        receiver.Reply = Receiver.Saying("the reply's words\r\n\r\n");
        var secret = (string)(await server.WatchAsync(receiver))["secret"];
        await server.StoreAsync(Scene(start, Strong), Scene(start.AddMinutes(10), Dry));
        await Soon.TrueAsync(() => ShowsAsync(
            """notices_total{type="threshold.reached"} 1""", """notices_total{type="data.missing"} 0""", "notices_waiting 2",
            """deliveries_total{outcome="failed"} [1-9]""", @"notices_oldest_waiting_seconds [1-9]\d*"));

        receiver.Reply = Receiver.Status(204);
        await server.PutAsync("depots", $$"""{"product": "vil", "url": "{{receiver.Url}}", "secret": "{{secret}}"}""");
        await Soon.TrueAsync(() => ShowsAsync(
            """deliveries_total{outcome="delivered"} 2""", "notices_waiting 0", "notices_oldest_waiting_seconds 0",
            "notices_abandoned_total 0"));

        Assert.Contains("of the watch depots was not delivered", server.Child.Output, StringComparison.Ordinal);
        Assert.All(
            [Receiver.Token, new Uri(receiver.Url).Authority, secret["whsec_".Length..], "reply's words"],
            words => Assert.DoesNotContain(words, server.Child.Output + metrics, StringComparison.Ordinal));
    }
}
