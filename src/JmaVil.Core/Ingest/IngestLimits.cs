namespace JmaVil.Core.Ingest;

/// <summary>What one upload or one file may hold. The limit on a field's cells is <see cref="Grib.GridDefinition.MaxCells"/>.</summary>
internal static class IngestLimits
{
    public const long BodyBytes = 256L << 20;
    public const long UnpackedBytes = 1L << 30;
    public const int MessageBytes = 32 << 20;
    public const int Frames = 5_000;
    public const int NestedWrappers = 3;

    /// <summary>Bounds the lists in the report, which name every member.</summary>
    public const int Members = 20_000;

    /// <summary>Bounds a zip's directory and a tar entry's extended header, which are read into memory whole.</summary>
    public const int ListingBytes = 8 << 20;

    public static readonly TimeSpan AheadOfClock = TimeSpan.FromHours(1);

    public static ProblemException Past(string limit) =>
        new(ProblemCode.UploadTooLarge, $"The upload is past the limit of {limit}. Send it in smaller parts.");
}
