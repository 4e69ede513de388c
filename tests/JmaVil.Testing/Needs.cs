using System.Diagnostics.CodeAnalysis;

namespace JmaVil.Testing;

/// <summary>Finds what a test needs from outside the project. Without it the test skips, or fails if JMAVIL_REQUIRE_ALL is 1.</summary>
internal static class Needs
{
    public static readonly string Repository = FindRepository();

    /// <summary>A file or folder under JMAVIL_TEST_DATA.</summary>
    public static string Data(string relativePath)
    {
        var path = FindData(relativePath);
        Require(path is not null, $"The test data '{relativePath}' is absent. Set JMAVIL_TEST_DATA to the folder that holds it.");
        return path;
    }

    public static string? FindData(string relativePath)
    {
        var root = Environment.GetEnvironmentVariable("JMAVIL_TEST_DATA") ?? "../shared";
        return Path.GetFullPath(Path.Combine(Repository, root, relativePath)) is var path && Path.Exists(path) ? path : null;
    }

    /// <summary>A program on PATH, or in the folders given.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        var path = Find(name, otherFolders);
        Require(path is not null, $"The program '{name}' is not on PATH.");
        return path;
    }

    public static string? Find(string program, params string[] otherFolders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(otherFolders)
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, $"{program}.exe") })
            .FirstOrDefault(File.Exists);

    public static void Require([DoesNotReturnIf(false)] bool isPresent, string reason)
    {
        Assert.True(isPresent || Environment.GetEnvironmentVariable("JMAVIL_REQUIRE_ALL") != "1", reason);
        Assert.SkipUnless(isPresent, reason);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "JmaVil.Web.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
