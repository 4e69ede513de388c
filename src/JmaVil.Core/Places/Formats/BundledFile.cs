namespace JmaVil.Core.Places.Formats;

/// <summary>A file of a zip or of a form.</summary>
/// <param name="Path">Its path, as the zip or the form gives it.</param>
/// <param name="Length">The size that it declares.</param>
/// <param name="Checksum">Its CRC-32, by which copies are recognised.</param>
/// <param name="Unpack">Gives its content in a new array.</param>
internal sealed record BundledFile(string Path, long Length, uint Checksum, Func<byte[]> Unpack)
{
    public string Name => Path[(Path.LastIndexOfAny(['/', '\\']) + 1)..];

    /// <summary>In lower case, with the dot.</summary>
    public string Extension => System.IO.Path.GetExtension(Name).ToLowerInvariant();

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Name);

    public bool HasPath(string path) => Path.Replace('\\', '/').Equals(path.Replace('\\', '/'), StringComparison.OrdinalIgnoreCase);

    /// <summary>The length, once it has been checked against a limit.</summary>
    public long LengthWithin(int maxBytes) =>
        Length <= maxBytes ? Length : throw PlaceLimits.Exceeded($"{maxBytes >> 20} MB for one file unpacked");
}
