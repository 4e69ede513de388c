using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>Lists the files under a user's folder that may hold frames, and reports each path that it skips.</summary>
internal static class SourceFiles
{
    public static readonly ProblemException Empty = new(ProblemCode.NothingUsable, "It is empty, or is no ordinary file.");

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    public static List<SourceFile> Under(string folder, Action<string, ProblemException> onSkipped)
    {
        var files = new List<SourceFile>();
        for (var folders = new Stack<string>([folder]); folders.TryPop(out var next);)
        {
            try
            {
                foreach (var path in Directory.GetFileSystemEntries(next, "*", Everything))
                {
                    if (new DirectoryInfo(path) is { Exists: true, LinkTarget: null })
                    {
                        folders.Push(path);
                    }
                    else if (At(path, onSkipped) is { } file)
                    {
                        files.Add(file);
                    }
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                onSkipped(next, Unreadable(next, exception));
            }
        }

        return files;
    }

    /// <summary>Null if the path is no file with content. Pipes and devices, which could block for ever, have no length.</summary>
    public static SourceFile? At(string path, Action<string, ProblemException> onSkipped)
    {
        try
        {
            var target = TargetOf(path);
            if (ArchiveFileFilter.HasArchiveName(path))
            {
                return null;
            }

            if (target is { Exists: true, Length: > 0 })
            {
                return new SourceFile(path, target.Length, target.LastWriteTimeUtc.Ticks);
            }

            if (!File.GetAttributes(target.FullName).HasFlag(FileAttributes.Directory))
            {
                onSkipped(path, Empty);
            }
            else if (new FileInfo(path).LinkTarget is not null)
            {
                onSkipped(path, new ProblemException(
                    ProblemCode.NothingUsable, "It is a link to a folder. Those could form a loop, so name the folder itself."));
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A file that has disappeared since it was listed was a temporary one, and is not reported.
            if (exception is not (FileNotFoundException or DirectoryNotFoundException) || IsNotUtf8(path) || File.Exists(path))
            {
                onSkipped(path, Unreadable(path, exception));
            }
        }

        return null;
    }

    /// <summary>Opens a user's file, leaving others free to write, move or delete it.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>The file that a path leads to, through any links.</summary>
    public static FileInfo TargetOf(string path) => new FileInfo(path) is var file && file.LinkTarget is null
        ? file
        : (FileInfo)File.ResolveLinkTarget(file.FullName, returnFinalTarget: true)!;

    /// <summary>The runtime lists such a name with replacement characters, and then cannot find it.</summary>
    public static bool IsNotUtf8(string path) => path.Contains('\uFFFD');

    public static ProblemException Unreadable(string path, Exception exception) => ProblemException.InvalidBody(
        exception is UnauthorizedAccessException ? $"It cannot be read: permission is denied. Let the user {Environment.UserName} read it."
        : IsNotUtf8(path) ? "Its name is not UTF-8, so it cannot be opened. Give the zip that it came from instead, " +
            "or rename it with 'convmv -r -f cp932 -t utf8 --notest FOLDER'."
        : $"It cannot be read: {UserText.Escape(exception.Message)}");
}
