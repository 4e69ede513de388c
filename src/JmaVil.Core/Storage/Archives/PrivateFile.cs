using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Creates a file for secrets, which other users of the machine cannot read.</summary>
internal static class PrivateFile
{
    public static FileStream Create(string path)
    {
        // A file that is written over would keep its permissions.
        File.Delete(path);
        if (OperatingSystem.IsWindows())
        {
            return new FileInfo(path).Create(
                FileMode.CreateNew, FileSystemRights.FullControl, FileShare.None, 4096, FileOptions.None, OwnerAndAdministrators());
        }

        return new FileStream(path, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        });
    }

    /// <summary>Administrators stand for Unix's root: they must be able to read the key that a service made.</summary>
    [SupportedOSPlatform("windows")]
    private static FileSecurity OwnerAndAdministrators()
    {
        using var identity = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        foreach (var reader in new[] { identity.User!, new SecurityIdentifier(WellKnownSidType.BuiltinAdministratorsSid, domainSid: null) })
        {
            security.AddAccessRule(new FileSystemAccessRule(reader, FileSystemRights.FullControl, AccessControlType.Allow));
        }

        return security;
    }
}
