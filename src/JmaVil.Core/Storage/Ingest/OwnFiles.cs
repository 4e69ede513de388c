using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Knows SQLite's files without opening them. They hold GRIB messages too, and a process that opens and closes one loses all its locks
/// on it. Another program may then discard the write-ahead log, with frames that were acknowledged.
/// </summary>
internal sealed class OwnFiles(Archive archive)
{
    /// <summary>In any folder and any letter case, since links and mounts give a folder any number of paths.</summary>
    public static bool HasArchiveName(string path) =>
        Path.GetFileName(path) is var name && name.StartsWith(SqliteArchive.FileName, StringComparison.OrdinalIgnoreCase)
        && SqliteFiles.Suffixes.Contains(name[SqliteArchive.FileName.Length..], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A hard link or a mounted file may have any name, but it has the length and time of the file itself. Those change with each
    /// write, so the archive's files are looked at both before and after the path.
    /// </summary>
    public bool Include(string path)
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
        var before = Array.ConvertAll(own, Look);
        var file = Look(target);
        return own.Select(Look).Zip(before, (after, earlier) => IsBetween(file, earlier, after)).Contains(true);
    }

    private static (long Length, long Time)? Look(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc.Ticks) : null;

    private static bool IsBetween((long Length, long Time)? file, (long Length, long Time)? before, (long Length, long Time)? after) =>
        file is { } it && before is { } one && after is { } other
        && IsBetween(it.Length, one.Length, other.Length) && IsBetween(it.Time, one.Time, other.Time);

    private static bool IsBetween(long value, long one, long other) => value >= Math.Min(one, other) && value <= Math.Max(one, other);
}
