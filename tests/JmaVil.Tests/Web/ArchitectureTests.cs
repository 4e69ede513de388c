using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using JmaVil.Core.Radar.Products;
using JmaVil.Web;

namespace JmaVil.Tests.Web;

public class ArchitectureTests
{
    /// <summary>The top folders of Core and Web, lowest first. Each may use itself and those before it. "Web" is the entry point.</summary>
    private static readonly string[] Groups =
    [
        "Core.Runtime", "Core.Radar", "Core.Places", "Core.Storage", "Core.Storms", "Core.Measures", "Core.Alerts", "Core.Rendering",
        "Core.Demo", "Web.Configuration", "Web.Http", "Web.Hosting", "Web.Endpoints", "Web.Ogc", "Web.Viewer", "Web",
    ];

    private static readonly Lazy<ILookup<string, string>> Uses = new(FindUses);

    [Fact]
    public void A_group_uses_only_itself_and_the_groups_below_it()
    {
        Assert.Equal(Groups.Order(), Sources().Select(source => GroupOf(source.Folder)).Distinct().Order());
        Assert.Empty(
            from folder in Uses.Value
            from used in folder
            where Groups.IndexOf(GroupOf(used)) > Groups.IndexOf(GroupOf(folder.Key))
            select $"{folder.Key} → {used}");
    }

    [Fact]
    public void Namespaces_match_their_folders() => Assert.Empty(
        from source in Sources()
        where Regex.Match(source.Text, @"(?m)^namespace JmaVil\.([\w.]+);") is { Success: true } line
            && line.Groups[1].Value != source.Folder
        select source.Folder);

    [Fact]
    public void No_folders_depend_on_each_other_round_a_loop()
    {
        Assert.Contains("Core.Storage.Archives", Uses.Value["Core.Storage.Catalog"]);
        Assert.Null(LoopIn(Uses.Value));
    }

    [Fact]
    public void A_loop_that_is_added_is_found()
    {
        var uses = Uses.Value.SelectMany(folder => folder.Select(used => (folder.Key, used))).Append(("Web.Configuration", "Web.Http"));

        var loop = LoopIn(uses.ToLookup(use => use.Item1, use => use.Item2));

        Assert.Contains("Web.Configuration → Web.Http", loop, StringComparison.Ordinal);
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

    /// <summary>Such as <c>Core.Rendering.Tiles</c>, or <c>Web</c> for the files at that project's top; empty for others' code.</summary>
    private static string FolderOf(string typeName) => Regex.Match(typeName, @"^JmaVil\.((?:Core|Web)(?:\.\w+(?=\.))*)").Groups[1].Value;

    private static string GroupOf(string folder) => string.Join('.', folder.Split('.').Take(2));

    private static IEnumerable<(string Folder, string Text)> Sources() =>
        from project in (string[])["JmaVil.Core", "JmaVil.Web"]
        let source = Path.Combine(Needs.Repository, "src")
        from file in Directory.EnumerateFiles(Path.Combine(source, project), "*.cs", SearchOption.AllDirectories)
        let parts = Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar)
        where parts[1] is not ("bin" or "obj")
        select (FolderOf($"{string.Join('.', parts[..^1])}."), File.ReadAllText(file));
}
