using System.Collections.Concurrent;

namespace JmaVil.Testing;

/// <summary>The npm packages of a folder of <c>tests/clients</c>. They stay there until its lock file changes.</summary>
internal static class NodePackages
{
    private static readonly ConcurrentDictionary<string, Lazy<Task>> Installs = [];

    /// <returns>The client's <c>node_modules</c>.</returns>
    public static async Task<string> OfAsync(string client)
    {
        var (npm, folder) = (Needs.Program("npm"), Path.Combine(Needs.Repository, "tests", "clients", client));
        var modules = Path.Combine(folder, "node_modules");

        // npm writes its own copy of the lock file last.
        bool IsFresh() => File.GetLastWriteTimeUtc(Path.Combine(modules, ".package-lock.json"))
            >= File.GetLastWriteTimeUtc(Path.Combine(folder, "package-lock.json"));
        Task InstallAsync() => Child.RunAsync(npm, ["ci", "--ignore-scripts", "--no-audit", "--no-fund"], folder);
        await Installs.GetOrAdd(client, new Lazy<Task>(() => IsFresh() ? Task.CompletedTask : InstallAsync())).Value;
        return modules;
    }

    /// <summary>Lets the programs in a folder import a client's packages.</summary>
    public static async Task LinkAsync(string client, Scratch folder) =>
        Directory.CreateSymbolicLink(folder["node_modules"], await OfAsync(client));
}
