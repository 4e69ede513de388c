using JmaVil.Core.Archives;

namespace JmaVil.Core.Ingest;

/// <summary>
/// Knows SQLite's files without opening them. They hold GRIB messages too, and a process that opens and closes one loses all its locks
/// on it. Another program may then discard the write-ahead log, with frames that were acknowledged.
/// </summary>
internal sealed class OwnFiles(Archive archive)
{
    private static readonly string[] Suffixes = ["", "-wal", "-shm", "-journal"];

    /// <summary>SQLite keeps the others beside the file that a link leads to.</summary>
    private readonly string[] paths = archive is SqliteArchive
        ? [.. Suffixes.Select(suffix => SourceFiles.TargetOf(archive.Location).FullName + suffix)]
        : [];

    /// <summary>In any folder and any letter case, since links and mounts give a folder any number of paths.</summary>
    public static bool HasArchiveName(string path) =>
        Path.GetFileName(path) is var name && name.StartsWith(SqliteArchive.FileName, StringComparison.OrdinalIgnoreCase)
        && Suffixes.Contains(name[SqliteArchive.FileName.Length..], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A hard link or a mounted file may have any name, but it has the length and time of the file itself. Those change with each
    /// write, so the archive is looked at both before and after.
    /// </summary>
    public bool Include(string path)
    {
        var before = Array.ConvertAll(paths, Look);
        var target = SourceFiles.TargetOf(path).FullName;
        return HasArchiveName(path) || HasArchiveName(target) || (Look(target) is var (length, time) && paths.Select(Look).Zip(before).Any(
            own => own is (var (lengthAfter, timeAfter), var (lengthBefore, timeBefore))
                && IsBetween(length, lengthBefore, lengthAfter) && IsBetween(time, timeBefore, timeAfter)));
    }

    private static (long Length, long Time)? Look(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc.Ticks) : null;

    private static bool IsBetween(long value, long one, long other) => value >= Math.Min(one, other) && value <= Math.Max(one, other);
}
