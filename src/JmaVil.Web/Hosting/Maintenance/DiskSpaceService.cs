using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Hosting.Maintenance;

/// <summary>Restores an SQLite archive's reserve when there is room again, and logs how full its disk is when that changes.</summary>
internal sealed partial class DiskSpaceService(Archive archive, ILogger<DiskSpaceService> logger) : ResilientService(logger)
{
    /// <summary>An improvement is logged at most this often, so that a disk near a threshold does not flood the log.</summary>
    private static readonly TimeSpan QuietTime = TimeSpan.FromMinutes(10);

    private Fullness logged;
    private long? loggedBetterAt;

    private enum Fullness
    {
        Roomy,
        Low,
        Full,
    }

    protected override async Task RunAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (archive is SqliteArchive sqlite && await ticks.WaitForNextTickAsync(stopping))
        {
            LogChange(sqlite.Disk);
            await sqlite.RefreshDiskAsync(stopping);
        }
    }

    private void LogChange(DiskState disk)
    {
        var now = disk.IsFull ? Fullness.Full : disk.IsLow ? Fullness.Low : Fullness.Roomy;
        if (now == logged || (now < logged && loggedBetterAt is { } at && TimeProvider.System.GetElapsedTime(at) < QuietTime))
        {
            return;
        }

        if (now < logged)
        {
            loggedBetterAt = TimeProvider.System.GetTimestamp();
            LogBetter(disk.Room >> 20);
        }
        else if (now == Fullness.Full)
        {
            LogFull(archive.Location);
        }
        else
        {
            LogLow(archive.Location, disk.Room >> 20);
        }

        logged = now;
    }

    [LoggerMessage(LogLevel.Warning,
        "The disk of {Archive} is nearly full: {Megabytes} MB are left. Free some space, or lower JmaVil:KeepDays.")]
    private partial void LogLow(string archive, long megabytes);

    [LoggerMessage(LogLevel.Error,
        "The disk of {Archive} is full, and new frames are refused. Free some space, delete frames, or lower JmaVil:KeepDays.")]
    private partial void LogFull(string archive);

    [LoggerMessage(LogLevel.Information, "The archive's disk has room again: {Megabytes} MB.")]
    private partial void LogBetter(long megabytes);
}
