using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Prints how far an import is, in bytes, since one file may be all of it.</summary>
internal sealed class ImportProgress : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly long total;
    private readonly ITimer timer;
    private Stream? open;
    private long inClosedFiles;
    private long done;

    public ImportProgress(IReadOnlyList<SourceFile> files, ImportTotals totals, TextWriter output, TimeProvider clock)
    {
        var started = clock.GetTimestamp();
        total = files.Sum(file => file.Length);
        output.WriteLine($"Importing {files.Count:N0} {(files.Count == 1 ? "file" : "files")}, {Size(total)}");
        timer = clock.CreateTimer(
            _ => output.WriteLine($"  {Describe(Volatile.Read(ref done), total, clock.GetElapsedTime(started))}: {totals}"),
            state: null, Interval, Interval);
    }

    public static string Describe(long done, long total, TimeSpan elapsed)
    {
        if (done == 0)
        {
            return $"0 of {Size(total)} (a compressed file is checked whole before its first frame is taken)";
        }

        var rate = done / elapsed.TotalSeconds;
        var left = (long)Math.Ceiling(Math.Max(total - done, 0) / rate);
        return $"{Size(done)} of {Size(total)}, {Size(rate)}/s, {left / 3600}:{left / 60 % 60:00}:{left % 60:00} left";
    }

    public void Open(Stream file) => open = file.CanSeek ? file : null;

    /// <summary>Notes the open file's position as a message is taken. At other times a wrapper's check may be far ahead.</summary>
    public void Advance() => Volatile.Write(ref done, inClosedFiles + (open?.Position ?? 0));

    public void Close(SourceFile file)
    {
        open = null;
        inClosedFiles += file.Length;
        Advance();
    }

    public ValueTask DisposeAsync() => timer.DisposeAsync();

    private static string Size(double bytes) => bytes switch
    {
        >= 1e9 => $"{bytes / 1e9:N2} GB",
        >= 1e6 => $"{bytes / 1e6:N1} MB",
        _ => $"{bytes / 1e3:N1} kB",
    };
}
