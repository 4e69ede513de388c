using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Recognises the archive's SQLite files without opening them. They contain GRIB messages too, and a process that opens and closes one
/// loses all its POSIX locks on it. Another program may then discard the write-ahead log, with frames that were acknowledged.
/// </summary>
internal sealed class ArchiveFileFilter(Archive archive)
{
    /// <summary>Matches the name in any folder and any letter case, because links and mounts give a folder many paths.</summary>
    public static bool HasArchiveName(string path) =>
        Path.GetFileName(path) is var name && name.StartsWith(SqliteArchive.FileName, StringComparison.OrdinalIgnoreCase)
        && SqliteFiles.Suffixes.Contains(name[SqliteArchive.FileName.Length..], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Whether a path is one of the archive's files. A hard link or a mounted file may have any name, but has the original's length and
    /// time. Those change with each write, so the archive's files are checked both before and after the path.
    /// </summary>
    public bool Matches(string path)
    {
        var target = SourceFiles.TargetOf(path).FullName;
        if (HasArchiveName(path) || HasArchiveName(target))
        {
            return true;
        }

        if (archive is not SqliteArchive)
        {
            return false;
        }

        var own = Array.ConvertAll(SqliteFiles.Suffixes, suffix => SqliteFiles.Resolve(archive.Location) + suffix);
        var before = Array.ConvertAll(own, Stat);
        var file = Stat(target);
        return own.Select(Stat).Zip(before, (after, earlier) => IsBetween(file, earlier, after)).Contains(true);
    }

    private static (long Length, long Time)? Stat(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc.Ticks) : null;

    private static bool IsBetween((long Length, long Time)? file, (long Length, long Time)? before, (long Length, long Time)? after) =>
        file is { } it && before is { } one && after is { } other
        && IsBetween(it.Length, one.Length, other.Length) && IsBetween(it.Time, one.Time, other.Time);

    private static bool IsBetween(long value, long one, long other) => value >= Math.Min(one, other) && value <= Math.Max(one, other);
}
