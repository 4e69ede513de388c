using System.IO.Enumeration;
using JmaVil.Core.Archives;

namespace JmaVil.Core.Ingest;

/// <summary>Lists the files under a user's folder that may hold frames.</summary>
internal static class SourceFiles
{
    private static readonly EnumerationOptions Everything = new() { RecurseSubdirectories = true, AttributesToSkip = 0 };

    /// <summary>Links to folders are not followed, since they can form a loop.</summary>
    public static IEnumerable<SourceFile> Under(string folder, string dataDirectory) =>
        new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), Everything)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }
        .Select(path => At(path, dataDirectory)).OfType<SourceFile>();

    /// <summary>Null if the path is no file with content. Pipes and devices, which could block for ever, have no length.</summary>
    public static SourceFile? At(string path, string dataDirectory)
    {
        try
        {
            var link = new FileInfo(path);
            return (link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true))
                is FileInfo { Exists: true, Length: > 0 } file
                && !IsOurOwn(file, dataDirectory)
                    ? new SourceFile(path, file.Length, file.LastWriteTimeUtc.Ticks)
                    : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // The archive holds GRIB messages too, and to open and close its file would release SQLite's locks on it.
    private static bool IsOurOwn(FileInfo file, string dataDirectory) =>
        file.Name.StartsWith(Archives.SqliteArchive.FileName, StringComparison.Ordinal) && file.DirectoryName == dataDirectory;
}
