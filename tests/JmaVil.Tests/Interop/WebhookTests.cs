using System.Text.RegularExpressions;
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
        var page = new[] { ("9000", $"{Loopback.FreePort()}"), ("http://localhost:8080", demo.Url), ("demo-key", Api.Key) }.Aggregate(
            File.ReadAllText(Path.Combine(Needs.Repository, "docs/watches.md")),
            (text, ours) => Regex.Replace(text, $@"\b{ours.Item1}\b", ours.Item2));
        var blocks = Regex.Matches(page, "(?s)```(\\w+)\n(.*?)```")
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        var commands = blocks["sh"].Where(block => block.Contains("curl ", StringComparison.Ordinal)).ToList();
        Task RunAsync(IEnumerable<string> script) => Child.RunAsync(bash, ["-ec", string.Concat(script)], folder.Path, ("no_proxy", "*"));
        folder.Write("sites.csv", blocks["csv"].Single());
        folder.Write("receiver.mjs", blocks["js"].Single());

        // The library refuses a timestamp that is far from its own clock.
        folder.Write("clock.mjs", $"Date.now = () => {clock.GetUtcNow().ToUnixTimeMilliseconds()};");
        await RunAsync(commands[..1]);
        using var receiver = new Child(node, ["--import", "./clock.mjs", "receiver.mjs"], folder.Path);
        await Soon.TrueAsync(() => receiver.HasExited || receiver.Output.Length > 0);
        Assert.Equal("Listening\n", receiver.Output);
        await RunAsync(commands);
        clock.Advance(TimeSpan.FromSeconds(2));

        await Soon.TrueAsync(() => receiver.Output.Count('\n') >= 3);
        Assert.True(receiver.Output == $"Listening\n{blocks["text"].Single()}", receiver.Output);

        // The whole notice is verified too, and a post under another secret is not.
        var url = (string)(await demo.ReadAsync())["url"];
        await demo.PutAsync("depots", $$"""{"product": "vil", "url": "{{url}}", "lang": "ja"}""");
        Assert.Equal(200, (int)(await demo.TestWatchAsync())["status"]);
        await demo.PutAsync("depots", $$"""{"product": "vil", "url": "{{url}}", "secret": "whsec_{{new string('A', 32)}}"}""");
        Assert.Equal(401, (int)(await demo.TestWatchAsync())["status"]);
    }

    [Fact]
    public async Task The_recipe_takes_road_sections_and_a_rule_to_a_replay_and_a_chat_message_on_the_demo()
    {
        var (bash, _) = (Needs.Program("bash"), Needs.Program("curl"));
        using var folder = new Scratch();
        using var receiver = new Receiver();
        var clock = new FakeTimeProvider(Made.Time("2030-06-01T12:09:58Z"));
        await using var demo = await TestServer.StartAsync(clock, "demo=true", Receiver.Allowed, "JmaVil:BuildSummaries=false");
        var page = File.ReadAllText(Path.Combine(Needs.Repository, "docs/rain.md"))
            .Replace("http://127.0.0.1:9000/hook", receiver.Url, StringComparison.Ordinal)
            .Replace("http://localhost:8080", demo.Url, StringComparison.Ordinal).Replace("demo-key", Api.Key, StringComparison.Ordinal);
        var blocks = Regex.Matches(page, "(?s)```(\\w+)\n(.*?)```")
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        folder.Write("roads.csv", blocks["csv"].Last());

        // The demo stores its past at the first tick of its clock.
        clock.Advance(TimeSpan.FromSeconds(1));
        await Soon.TrueAsync(async () => (await demo.GetAsync("v1/products"))["products"].AsArray()
            .Any(product => (string)product["id"] == "intensity" && (int)product["frameCount"] >= 150));
        var script = string.Concat(blocks["sh"].Where(block => block.Contains("roads.csv", StringComparison.Ordinal)));
        var output = await Child.RunAsync(bash, ["-ec", script], folder.Path, ("no_proxy", "*"));
        clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Matches(@"\n0,2030-06-01T\S+,2030-06-01T21:00:00\+09:00,.*尾鷲～熊野", output);
        var text = (string)(await receiver.WaitForAsync(1))[0].Json["text"];
        Assert.True(blocks["text"].Single() == $"{text}\n", text);
    }
}
