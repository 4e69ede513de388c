namespace JmaVil.Core.Runtime.Caching;

/// <summary>Asks the system how much room a folder has.</summary>
internal static class Disk
{
    /// <summary>The bytes that this user may still write there, and the disk's size. Null if the system does not say.</summary>
    public static (long Free, long Total)? SpaceAt(string folder)
    {
        try
        {
            var drive = new DriveInfo(Path.GetFullPath(folder));
            return drive.TotalSize is var total and > 0 ? (drive.AvailableFreeSpace, total) : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
