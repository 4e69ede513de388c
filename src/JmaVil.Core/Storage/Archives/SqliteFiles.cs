using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The files of an SQLite archive. They hold the watches' URLs and secrets, so they are for their owner alone.</summary>
internal static class SqliteFiles
{
    public const string ReserveSuffix = "-reserve";

    /// <summary>What follows the archive's name in the name of each of its files.</summary>
    public static readonly string[] Suffixes = ["", "-wal", "-shm", "-journal", ReserveSuffix];

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>The archive's file, through any links. SQLite keeps its other files beside that one.</summary>
    public static string Resolve(string location) =>
        new FileInfo(location).LinkTarget is null ? location : File.ResolveLinkTarget(location, returnFinalTarget: true)!.FullName;

    /// <summary>Makes a new archive's empty file, whose mode SQLite then gives to its other files.</summary>
    public static void CreateIfAbsent(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        try
        {
            // An existing file must not be opened: closing it would drop this process's locks on it.
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly };
            new FileStream(path, options).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Either the file exists already, or SQLite will say what is wrong when it opens it.
        }
    }

    /// <summary>Removes other users' access to the files.</summary>
    /// <returns>Whether any had access to the archive's main file.</returns>
    /// <exception cref="UnauthorizedAccessException">The files are another user's.</exception>
    public static bool Restrict(string path)
    {
        var wasOpen = false;
        foreach (var file in Suffixes.Select(suffix => new FileInfo(path + suffix)).Where(file => file.Exists))
        {
            var changed = OperatingSystem.IsWindows() ? RestrictAccessList(file) : RestrictMode(file);
            wasOpen |= changed && file.Name == Path.GetFileName(path);
        }

        return wasOpen;
    }

    [UnsupportedOSPlatform("windows")]
    private static bool RestrictMode(FileInfo file)
    {
        var owners = file.UnixFileMode & (OwnerOnly | UnixFileMode.UserExecute);
        if (owners == file.UnixFileMode)
        {
            return false;
        }

        file.UnixFileMode = owners;
        return true;
    }

    /// <summary>Drops the rules for all users, and keeps those for administrators, the system and accounts that were named.</summary>
    [SupportedOSPlatform("windows")]
    private static bool RestrictAccessList(FileInfo file)
    {
        WellKnownSidType[] everybody = [WellKnownSidType.WorldSid, WellKnownSidType.BuiltinUsersSid, WellKnownSidType.AuthenticatedUserSid];
        var all = file.GetAccessControl().GetAccessRules(includeExplicit: true, includeInherited: true, typeof(SecurityIdentifier));
        var kept = all.Cast<FileSystemAccessRule>()
            .Where(rule => !Array.Exists(everybody, ((SecurityIdentifier)rule.IdentityReference).IsWellKnown)).ToList();
        if (kept.Count == all.Count)
        {
            return false;
        }

        using var self = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(self.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        foreach (var rule in kept)
        {
            security.AddAccessRule(new FileSystemAccessRule(rule.IdentityReference, rule.FileSystemRights, rule.AccessControlType));
        }

        file.SetAccessControl(security);
        return true;
    }
}
