using JmaVil.Tests.Web;
using Microsoft.Extensions.Time.Testing;

namespace JmaVil.Tests.Interop;

[Slow]
public class WebhookTests
{
    [Fact]
    public async Task The_recipe_takes_a_CSV_to_a_chat_message_on_the_demo_and_standardwebhooks_verifies_each_post()
    {
        var (node, bash, _) = (Needs.Program("node"), Needs.Program("bash"), Needs.Program("curl"));
        using var folder = new Scratch();
        await NodePackages.LinkAsync("webhooks", folder);
        var clock = new FakeTimeProvider(Made.Time("2030-06-01T12:09:58Z"));
        await using var demo = await TestServer.StartAsync(clock, "demo=true", Receiver.Allowed, "JmaVil:BuildSummaries=false");
        var page = ManualPage.Read("docs/guides/facilities.md")
            .With("9000", $"{Loopback.FreePort()}").With("http://localhost:8080", demo.Url).With("demo-key", Api.Key);
        var commands = page.CurlBlocks.Where(block => block.Contains("$watch", StringComparison.Ordinal)).ToList();
        Task RunAsync(IEnumerable<string> script) => Child.RunAsync(bash, ["-ec", string.Concat(script)], folder.Path, ("no_proxy", "*"));
        page.SaveTables(folder);
        folder.Write("receiver.mjs", page.Blocks("js").Single());

        // The library refuses a timestamp that is far from its own clock.
        folder.Write("clock.mjs", $"Date.now = () => {clock.GetUtcNow().ToUnixTimeMilliseconds()};");
        await RunAsync(commands[..1]);
        using var receiver = new Child(node, ["--import", "./clock.mjs", "receiver.mjs"], folder.Path);
        await Soon.TrueAsync(() => receiver.HasExited || receiver.Output.Length > 0);
        Assert.Equal("Listening\n", receiver.Output);
        await RunAsync(commands);
        clock.Advance(TimeSpan.FromSeconds(2));

        await Soon.TrueAsync(() => receiver.Output.Count('\n') >= 3);
        Assert.True(receiver.Output == $"Listening\n{page.Blocks("text").Single()}", receiver.Output);

        // The whole notice is verified too, and a post under another secret is not.
        var url = (string)(await demo.ReadAsync())["url"];
        await demo.PutAsync("depots", $$"""{"product": "vil", "url": "{{url}}", "lang": "ja"}""");
        Assert.Equal(200, (int)(await demo.TestWatchAsync())["status"]);
        await demo.PutAsync("depots", $$"""{"product": "vil", "url": "{{url}}", "secret": "whsec_{{new string('A', 32)}}"}""");
        Assert.Equal(401, (int)(await demo.TestWatchAsync())["status"]);
    }

    [Fact]
    public async Task The_recipe_takes_road_sections_and_a_rule_to_a_replay_a_mail_and_the_log_on_the_demo()
    {
        var (bash, _) = (Needs.Program("bash"), Needs.Program("curl"));
        using var folder = new Scratch();
        using var smtp = await SmtpServer.StartAsync();
        var clock = new FakeTimeProvider(Made.Time("2030-06-01T12:09:58Z"));
        await using var demo = await TestServer.StartAsync(clock, ["demo=true", .. smtp.Settings, "JmaVil:BuildSummaries=false"]);
        var page = ManualPage.Read("docs/guides/roads-and-railways.md")
            .With("http://localhost:8080", demo.Url).With("demo-key", Api.Key);
        page.SaveTables(folder);

        // The demo stores its past at the first tick of its clock.
        clock.Advance(TimeSpan.FromSeconds(1));
        await Soon.TrueAsync(async () => (await demo.GetAsync("v1/products"))["products"].AsArray()
            .Any(product => (string)product["id"] == "intensity" && (int)product["frameCount"] >= 150));
        var output = await Child.RunAsync(bash, ["-ec", string.Concat(page.CurlBlocks)], folder.Path, ("no_proxy", "*"));
        clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Matches(@"\n0,2030-06-01T\S+,2030-06-01T21:00:00\+09:00,.*尾鷲～熊野", output);
        var mail = (await smtp.WaitForAsync(2))[1];
        var text = $"Subject: {mail["headers"]["subject"]}\n\n{mail["body"]}";
        Assert.True(text.StartsWith(page.Blocks("text").Single(), StringComparison.Ordinal), text);
        await demo.AllDeliveredAsync("roads");
        var log = (await demo.GetAsync("v1/watches/roads/log?from=yesterday"))["entries"];
        Assert.Equal(["watch.changed", "watch.changed", "test", "threshold.reached"], log.Each<string>("type"));
        Assert.Equal(("closed", "2030-06-01T12:10:00Z"), ((string)log[3]["stage"], (string)log[3]["delivered"]));
    }
}
