namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// The limits for one upload or file, and its usage so far. The limits on totals protect against uploads, so a local file has only those
/// that bound memory. The limit on a field's cells is <see cref="Grib.GridDefinition.MaxCells"/>.
/// </summary>
internal sealed class IngestLimits(bool isUpload)
{
    public const long BodyBytes = 256L << 20;
    public const int MessageBytes = 32 << 20;
    public const int NestedWrappers = 3;

    /// <summary>Bounds the lists in the report, which name every member.</summary>
    public const int Members = 20_000;

    /// <summary>Bounds a tar entry's extended header, which is read into memory whole.</summary>
    public const int TarHeaderBytes = 8 << 20;

    public static readonly TimeSpan AheadOfClock = TimeSpan.FromHours(1);

    private long unpacked;
    private long members;
    private long frames;

    /// <summary>A zip's directory is read into memory whole. The larger figure is enough for about a million files.</summary>
    public int ZipDirectoryMegabytes => isUpload ? 8 : 128;

    public static ProblemException Past(string limit) =>
        new(ProblemCode.UploadTooLarge, $"It is past the limit of {limit}. Send it in smaller parts.");

    public void CountUnpacked(int bytes) => Count(ref unpacked, bytes, most: 1L << 30, "1 GB unpacked");

    public void CountMember() => Count(ref members, 1, most: Members, "20,000 members");

    public void CountFrame() => Count(ref frames, 1, most: 5_000, "5,000 frames");

    private void Count(ref long total, int more, long most, string limit)
    {
        total += more;
        if (isUpload && total > most)
        {
            throw new ProblemException(
                ProblemCode.UploadTooLarge, $"The upload is past the limit of {limit}. Send it in smaller parts, or use --import.");
        }
    }
}
