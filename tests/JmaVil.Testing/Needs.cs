using System.Diagnostics.CodeAnalysis;

namespace JmaVil.Testing;

/// <summary>
/// Finds what a test needs from outside the project. Without it the test skips, or fails if JMAVIL_REQUIRE_ALL is 1.
/// Only a slow test may need more than the .NET SDK and Node.js.
/// </summary>
internal static class Needs
{
    public static readonly string Repository = FindRepository();

    private static readonly string DataFolder =
        Path.GetFullPath(Environment.GetEnvironmentVariable("JMAVIL_TEST_DATA") ?? "../shared", Repository);

    /// <summary>A file or folder under JMAVIL_TEST_DATA. That folder is not distributed, so without it the test always skips.</summary>
    public static string Data(string relativePath)
    {
        RequireSlowTest($"the test data '{relativePath}'");
        var reason = $"The test data '{relativePath}' is absent. Set JMAVIL_TEST_DATA to the folder that holds it.";
        if (!Directory.Exists(DataFolder))
        {
            Skip(reason);
        }

        var path = FindData(relativePath);
        Require(path is not null, reason);
        return path;
    }

    public static string? FindData(string relativePath) =>
        Path.GetFullPath(relativePath, DataFolder) is var path && Path.Exists(path) ? path : null;

    /// <summary>A program on PATH, or in the folders given.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        if (name is not ("dotnet" or "node"))
        {
            RequireSlowTest($"the program '{name}'");
        }

        var path = Find(name, otherFolders);
        Require(path is not null, $"The program '{name}' is not on PATH.");
        return path;
    }

    /// <summary>A Python that has some modules. Debian's packages belong to Debian's Python, which may not be the first on PATH.</summary>
    public static async Task<string> PythonAsync(params string[] modules)
    {
        foreach (var python in new[] { "/usr/bin/python3", Program("python3") }.Where(File.Exists))
        {
            using var probe = new Child(
                python, ["-c", "import sys, importlib.util; assert all(map(importlib.util.find_spec, sys.argv[1:]))", .. modules]);
            if (await probe.ExitAsync() == 0)
            {
                return python;
            }
        }

        Require(false, $"No Python with {string.Join(", ", modules)} is installed.");
        return null;
    }

    public static string? Find(string program, params string[] otherFolders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(otherFolders)
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, $"{program}.exe") })
            .FirstOrDefault(File.Exists);

    public static void Require([DoesNotReturnIf(false)] bool isPresent, string reason)
    {
        Assert.True(isPresent || Environment.GetEnvironmentVariable("JMAVIL_REQUIRE_ALL") != "1", reason);
        if (!isPresent)
        {
            Skip(reason);
        }
    }

    /// <summary>Fails on every machine, so that a quick test cannot come to depend on what its author happens to have.</summary>
    private static void RequireSlowTest(string need) => Assert.True(
        TestContext.Current.TestCase?.IsSlow() ?? true,
        $"This test needs {need}. Mark it or its class [Slow], or give its row as [SlowData].");

    /// <summary>dotnet test names a skipped test without its reason, but it does print diagnostic messages.</summary>
    private static void Skip(string reason)
    {
        TestContext.Current.SendDiagnosticMessage($"{TestContext.Current.TestMethod?.MethodName} is skipped. {reason}");
        Assert.Skip(reason);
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
