using System.Text.RegularExpressions;

namespace JmaVil.Tests.Web;

public class ManualTests
{
    /// <summary>Stands in for curl, and fails on an error status or a parameter that the server ignored.</summary>
    private const string StrictCurl = """
        set -euo pipefail
        curl() {
          command curl --silent --show-error --fail-with-body --noproxy '*' --dump-header headers "$@"
          if grep -i '^X-Ignored-Parameters' headers; then return 1; fi
        }
        """;

    private static readonly string[] Pages =
        ["README.md", "README.ja.md", "docs/queries.md", "docs/history.md", "docs/tracks.md", "docs/ogc.md"];

    [Fact]
    public async Task The_curl_commands_of_the_READMEs_and_the_recipes_work_on_the_demo()
    {
        var (bash, _) = (Needs.Program("bash"), Needs.Program("curl"));
        await using var demo = await TestServer.StartAsync("demo=true");
        await Soon.TrueAsync(async () => (int)(await demo.GetAsync("v1/products"))["products"][0]["frameCount"] >= 13 + (6 * 12));

        // In the first minutes of a day in Japan, that day has no frame yet.
        var today = $"date() {{ echo {DateTime.UtcNow.AddHours(9).AddMinutes(-30):yyyy-MM-dd}; }}";
        foreach (var page in Pages)
        {
            using var folder = new Scratch();
            var blocks = Regex.Matches(File.ReadAllText(Path.Combine(Needs.Repository, page)), "(?s)```(\\w+)\n(.*?)```")
                .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
            folder.Write("sites.csv", blocks["csv"].FirstOrDefault(""));
            var commands = blocks["sh"].Where(block => block.Contains("curl ", StringComparison.Ordinal)).ToList();

            Assert.NotEmpty(commands);
            var script = string.Join('\n', [StrictCurl, today, .. commands]);
            await Child.RunAsync(bash, ["-xc", script.Replace("http://localhost:8080", demo.Url, StringComparison.Ordinal)], folder.Path);
        }

        // The recipes have something to find.
        var tokyo = (await demo.GetAsync($"v1/vil/episodes?{Made.Tokyo}&radiusKm=5&threshold=30"))["places"][0];
        Assert.InRange((int)tokyo["days"], 6, 8);
    }

    [Fact]
    public void Each_link_between_the_pages_leads_to_a_file_and_a_heading()
    {
        static string Anchor(Match heading) => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
        var pages = Directory.GetFiles(Needs.Repository, "*.md").Concat(Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md"));

        Assert.Empty(
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)
            where !Path.Exists(target) || (link.Groups[2].Length > 0
                && !Regex.Matches(File.ReadAllText(target), "(?m)^#+ (.+)$").Select(Anchor).Contains(link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}");
    }
}
