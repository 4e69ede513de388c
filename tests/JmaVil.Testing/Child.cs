using System.Diagnostics;
using System.Text;

namespace JmaVil.Testing;

/// <summary>A process that a test started, and ends. Its output and errors are kept together.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();

    public Child(string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string? Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Path.GetTempPath(),
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        process.StandardInput.Close();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    /// <summary>Runs a program that must succeed.</summary>
    /// <returns>What it printed.</returns>
    public static async Task<string> RunAsync(
        string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string? Value)[] environment)
    {
        using var child = new Child(program, arguments, folder, environment);
        var code = await child.ExitAsync();
        Assert.True(code == 0, $"{program} {string.Join(' ', arguments)} exited with {code}:\n{child.Output}");
        return child.Output;
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return process.ExitCode;
    }

    public Task SignalAsync(string signal) => RunAsync(Needs.Program("sh"), ["-c", $"kill -{signal} {Id}"]);

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        // Finding the tree reads every process of the machine, even if this one has ended.
        if (!process.HasExited)
        {
            process.Kill(entireProcessTree: true);
        }

        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.Append(line.Data is null ? "" : $"{line.Data}\n");
        }
    }
}
