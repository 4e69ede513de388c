using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using JmaVil.Core.Products;
using JmaVil.Web;

namespace JmaVil.Tests.Web;

public class ArchitectureTests
{
    private static readonly Lazy<ILookup<string, string>> Uses = new(FindUses);

    [Fact]
    public void A_folder_of_Core_uses_only_its_own_floor_and_those_below()
    {
        // The floors are read from the page that tells a newcomer of them, so the two cannot part.
        var floors = Regex.Matches(File.ReadAllText(Path.Combine(Needs.Repository, "docs/architecture.md")), @"(?m)^\| (\d) \| `(\w+)` \|")
            .ToDictionary(row => $"Core.{row.Groups[2]}", row => row.Groups[1].Value[0]);

        Assert.Equal(
            Sources().Select(source => source.Folder).Where(folder => folder.StartsWith('C')).Distinct().Order(), floors.Keys.Order());
        Assert.Empty(
            from folder in floors.Keys from used in Uses.Value[folder] where floors[used] > floors[folder] select $"{folder} → {used}");
    }

    [Fact]
    public void No_folders_depend_on_each_other_round_a_loop()
    {
        Assert.Contains("Core.Archives", Uses.Value["Core.Catalog"]);
        Assert.Null(LoopIn(Uses.Value));
    }

    [Fact]
    public void A_loop_that_is_added_is_found()
    {
        var uses = Uses.Value.SelectMany(folder => folder.Select(used => (folder.Key, used))).Append(("Web.Hosting", "Web.Points"));

        Assert.Contains("Web.Hosting → Web.Points", LoopIn(uses.ToLookup(use => use.Item1, use => use.Item2)), StringComparison.Ordinal);
    }

    private static string LoopIn(ILookup<string, string> uses)
    {
        var seen = new HashSet<string>();
        string Walk(List<string> path) => path.IndexOf(path[^1]) is var first && first < path.Count - 1 ? string.Join(" → ", path[first..])
            : seen.Add(path[^1]) ? uses[path[^1]].Select(used => Walk([.. path, used])).FirstOrDefault(loop => loop is not null)
            : null;
        return uses.Select(folder => Walk([folder.Key])).FirstOrDefault(loop => loop is not null);
    }

    /// <summary>From the compiled code, and from the using lines too, since a constant leaves no trace in it.</summary>
    private static ILookup<string, string> FindUses()
    {
        var compiled = from type in new ArchLoader().LoadAssemblies(typeof(Product).Assembly, typeof(Server).Assembly).Build().Types
                       from dependency in type.Dependencies
                       select (From: FolderOf(type.FullName), To: FolderOf(dependency.Target.FullName));
        var written = from source in Sources()
                      from line in Regex.Matches(source.Text, @"(?m)^using (?:static |\w+ = )?([\w.]+);")
                      select (From: source.Folder, To: FolderOf($"{line.Groups[1]}."));
        return compiled.Concat(written).Where(use => use.From != "" && use.To != "" && use.From != use.To).Distinct()
            .ToLookup(use => use.From, use => use.To);
    }

    /// <summary>Such as <c>Core.Tiles</c>, or <c>Web</c> for the files at that project's top; empty for others' code.</summary>
    private static string FolderOf(string typeName) => Regex.Match(typeName, @"^JmaVil\.((?:Core|Web)(?:\.\w+(?=\.))?)").Groups[1].Value;

    private static IEnumerable<(string Folder, string Text)> Sources() =>
        from project in (string[])["JmaVil.Core", "JmaVil.Web"]
        from folder in Directory.GetDirectories(Path.Combine(Needs.Repository, "src", project))
        where Path.GetFileName(folder) is not ("bin" or "obj")
        from file in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
        select (FolderOf($"{project}.{Path.GetFileName(folder)}."), File.ReadAllText(file));
}
