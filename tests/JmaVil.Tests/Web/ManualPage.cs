using System.Text.RegularExpressions;

namespace JmaVil.Tests.Web;

/// <summary>A Markdown page of the manual, named by its path from the repository's root with forward slashes.</summary>
internal sealed record ManualPage(string Name, string Text)
{
    private const string Fence = "(?ms)^```(?<language>\\w+)\n(?<code>.*?)^```";

    /// <summary>The pages in the repository's root, and in all folders of docs.</summary>
    public static IEnumerable<ManualPage> All => Directory.GetFiles(Needs.Repository, "*.md")
        .Concat(Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Needs.Repository, path).Replace('\\', '/'))
        .Order(StringComparer.Ordinal)
        .Select(Read);

    /// <summary>The shell blocks that call curl, in order.</summary>
    public IEnumerable<string> CurlBlocks => Blocks("sh").Where(block => block.Contains("curl ", StringComparison.Ordinal));

    /// <summary>The anchors that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Regex.Matches(Prose, "(?m)^#+ (.+)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    /// <summary>The links within the repository: each target's path from the root, and its anchor or an empty string.</summary>
    public IEnumerable<(string Target, string Anchor)> Links => Regex.Matches(Prose, @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
        .Select(link => (Resolve(link.Groups[1].Value), link.Groups[2].Value));

    private string Prose => Regex.Replace(Text, Fence, "");

    public static ManualPage Read(string name) => new(name, File.ReadAllText(Path.Combine(Needs.Repository, name)));

    public IEnumerable<string> Blocks(string language) => Fences(language).Select(block => block.Groups["code"].Value);

    /// <summary>The page with a test's own address, port or key in place of the printed one.</summary>
    public ManualPage With(string printed, string ours) => this with { Text = Regex.Replace(Text, $@"\b{Regex.Escape(printed)}\b", ours) };

    /// <summary>Saves each CSV block under the last file name before it, as a workbook if the name says so.</summary>
    public void SaveTables(Scratch folder)
    {
        foreach (var block in Fences("csv"))
        {
            var name = Regex.Match(Text[..block.Index], @"`([\w-]+\.(?:csv|xlsx))`", RegexOptions.RightToLeft).Groups[1].Value;
            var table = block.Groups["code"].Value;
            Assert.True(name.Length > 0, $"{Name} gives no file name before the table {table}");
            if (name.EndsWith(".xlsx", StringComparison.Ordinal))
            {
                folder.Write(name, MadeLists.Workbook(table.TrimEnd().Split('\n').Select(FieldsOf)));
            }
            else
            {
                folder.Write(name, table);
            }
        }
    }

    /// <summary>A field in quotes may have commas.</summary>
    private static string[] FieldsOf(string row) =>
        [.. Regex.Matches(row, "(?<=^|,)(?:\"(?<field>[^\"]*)\"|(?<field>[^,]*))").Select(field => field.Groups["field"].Value)];

    private IEnumerable<Match> Fences(string language) =>
        Regex.Matches(Text, Fence).Where(block => block.Groups["language"].Value == language);

    private string Resolve(string relative)
    {
        if (relative.Length == 0)
        {
            return Name;
        }

        var target = Path.Combine(Needs.Repository, Path.GetDirectoryName(Name), relative);
        return Path.GetRelativePath(Needs.Repository, target).Replace('\\', '/');
    }
}
