using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace JmaVil.Testing;

/// <summary>Python's aiosmtpd on a loopback port. tests/clients/smtp/server.py has its options, and the fields of a mail.</summary>
internal sealed partial class SmtpServer : IDisposable
{
    public const string Sender = "JmaVil:MailFrom=radar@example.org";

    private readonly Child child;

    private SmtpServer(Child child) => this.child = child;

    /// <summary>As host:port.</summary>
    public string Address => $"127.0.0.1:{Port().Match(child.Output).Groups[1]}";

    /// <summary>The settings that have a server mail through it, with no TLS and no login.</summary>
    public string[] Settings => [$"JmaVil:Smtp=smtp://{Address}", Sender];

    /// <summary>The mails that it has accepted, oldest first.</summary>
    public JsonNode[] Mails => [.. child.Output.Split('\n').Where(line => line.StartsWith('{')).Select(line => JsonNode.Parse(line))];

    public static async Task<SmtpServer> StartAsync(params string[] options)
    {
        var script = Path.Combine(Needs.Repository, "tests/clients/smtp/server.py");
        var child = new Child(await Needs.PythonAsync("aiosmtpd"), [script, .. options]);
        try
        {
            await Soon.TrueAsync(() => child.HasExited || Port().IsMatch(child.Output));
            Assert.False(child.HasExited, child.Output);
            return new SmtpServer(child);
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    public async Task<JsonNode[]> WaitForAsync(int count)
    {
        await Soon.TrueAsync(() => Mails.Length >= count);
        return Mails;
    }

    public void Dispose() => child.Dispose();

    [GeneratedRegex("^port ([0-9]+)$", RegexOptions.Multiline)]
    private static partial Regex Port();
}
