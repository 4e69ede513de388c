namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// An archive or compression format, recognised by its first bytes. Formats that compress a single stream have a decoder.
/// </summary>
internal sealed record Wrapper(string Name, Func<PeekableStream, IEnumerable<Stream>>? Decode = null, string? Remedy = null)
{
    public static readonly Wrapper Tar = new("tar");
    public static readonly Wrapper Zip = new("zip");

    private static readonly Wrapper Gzip = new("gzip", Decoders.Gzip);
    private static readonly Wrapper Bzip2 = new("bzip2", Decoders.Bzip2);
    private static readonly Wrapper Xz = new("xz", XzBlocks.In);
    private static readonly Wrapper Zstd = new("zstd", Decoders.Zstd);
    private static readonly Wrapper SevenZip = new("7z", Remedy: "7z x FILE");
    private static readonly Wrapper Rar = new("RAR", Remedy: "unrar x FILE");
    private static readonly Wrapper Lzh = new("LZH", Remedy: "lha x FILE");

    /// <summary>
    /// The format that starts here; null for a message or unknown data. Tar is tested first, because it starts with a file name that may
    /// look like any signature.
    /// </summary>
    public static Wrapper? At(PeekableStream input) => input.Peek(TarMembers.BlockLength) switch
    {
        var head when TarMembers.IsHeader(head) => Tar,
        [0x1F, 0x8B, 8, ..] => Gzip,
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Zip,
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, ..] => Bzip2,
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Xz,
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstd,
        [(byte)'7', (byte)'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => SevenZip,
        [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, 7, ..] => Rar,
        [_, _, (byte)'-', (byte)'l', (byte)'h' or (byte)'z', _, (byte)'-', ..] and { Length: > 20 } head when head[20] <= 3 => Lzh,
        var head when TarMembers.HasMark(head) && !MessageExtractor.StartsMessage(head) => Tar,
        _ => null,
    };

    /// <summary>Whether the last few bytes of a file could be the start of a wrapper that was cut off.</summary>
    public static bool MayStart(ReadOnlySpan<byte> rest) => rest[0] is 0x1F or (byte)'P' or (byte)'B' or 0xFD or 0x28;

    /// <summary>The reason for refusing this format at a nesting depth; null if it can be opened.</summary>
    public ProblemException? RefusalAt(int depth)
    {
        if (Remedy is not null)
        {
            var detail = $"It is in the {Name} format, which is not read. Unpack it with '{Remedy}', and send what it holds.";
            return new ProblemException(ProblemCode.NothingUsable, detail).WithReason("unsupportedFormat");
        }

        return depth > IngestLimits.NestedWrappers
            ? new ProblemException(ProblemCode.UploadTooLarge, "It is past the limit of 3 nested wrappers. Unpack it first.")
            : null;
    }
}
