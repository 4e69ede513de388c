using System.Text.RegularExpressions;

namespace JmaVil.Testing;

/// <summary>The server as a process of its own, started as a user starts it.</summary>
internal sealed partial class ServerProcess : Api, IDisposable
{
    public static readonly string Assembly = Path.Combine(AppContext.BaseDirectory, "JmaVil.Web.dll");

    private ServerProcess(Child child, Uri address)
        : base(address) => Child = child;

    public Child Child { get; }

    /// <summary>Starts jmavil with these arguments alone, and does not wait for it.</summary>
    public static Child Launch(string folder, string[] arguments, params (string Name, string? Value)[] environment) =>
        new(Needs.Program("dotnet"), [Assembly, .. arguments], folder, environment);

    /// <summary>Starts jmavil with the tests' write key, on a free port unless one is given, and waits until it listens.</summary>
    public static Task<ServerProcess> StartAsync(string folder, string[] arguments, params (string Name, string? Value)[] environment) =>
        AttachAsync(Launch(
            folder, arguments.Contains("--urls") ? arguments : [.. arguments, "--urls", "http://127.0.0.1:0"],
            [("JmaVil__WriteKey", Key), .. environment]));

    public static async Task<ServerProcess> AttachAsync(Child child)
    {
        try
        {
            await Soon.TrueAsync(() => child.HasExited || child.Output.Contains("Write key", StringComparison.Ordinal));
            Assert.False(child.HasExited, child.Output);
            return new ServerProcess(child, new Uri(Listening().Match(child.Output).Groups[1].Value));
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    public new void Dispose()
    {
        base.Dispose();
        Child.Dispose();
    }

    [GeneratedRegex(@"listening on (\S+)")]
    private static partial Regex Listening();
}
