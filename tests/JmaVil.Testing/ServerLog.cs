using Microsoft.Extensions.Logging;

namespace JmaVil.Testing;

/// <summary>
/// Writes a server's log to the output of the test that started it, which is shown only if that test fails. Many tests cause errors
/// on purpose, and those would fill the console. A server that tests share has no such test, and logs to the console.
/// </summary>
internal sealed class ServerLog : ILoggerProvider, ILogger
{
    /// <summary>Begins each line, and so tells the log from what the test wrote itself.</summary>
    private const string Prefix = "server> ";

    private readonly ITestOutputHelper? output = TestContext.Current.TestOutputHelper;
    private readonly TaskCompletionSource disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Logging is made before any part of the server, and so is disposed of after them all.</summary>
    public Task Disposed => disposed.Task;

    public static string RemoveFrom(string testOutput) =>
        string.Join('\n', testOutput.Split('\n').Where(line => !line.StartsWith(Prefix, StringComparison.Ordinal)));

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var text = $"{Prefix}{logLevel}: {formatter(state, exception)} {exception}".TrimEnd().ReplaceLineEndings($"\n{Prefix}");
        if (!TryWriteToTest(text))
        {
            Console.WriteLine(text);
        }
    }

    public void Dispose() => disposed.TrySetResult();

    private bool TryWriteToTest(string text)
    {
        try
        {
            output?.WriteLine(text);
            return output is not null;
        }
        catch (InvalidOperationException)
        {
            // The test has ended, and has left its server for others to use.
            return false;
        }
    }
}
