using SharpCompress.Compressors.Xz;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Walks one stream of the .xz format, as <see cref="Decoders"/> does for others. The library decodes and checks each block,
/// but it allocates whatever a header claims.
/// </summary>
internal static class XzBlocks
{
    /// <summary>The code for a dictionary of 128 MB, twice that of <c>xz -9</c>.</summary>
    private const int LargestDictionary = 30;

    public static IEnumerable<Stream> In(PeekableStream input)
    {
        var start = input.Position;
        var header = XZHeader.FromStream(new DecoderInput(input));
        var blocks = 0L;
        for (; input.Peek(1) is [not 0 and var words]; blocks++)
        {
            // The dictionary's code is the last byte of a block's header, before its padding and checksum.
            if (input.Peek(4 * words).TrimEnd((byte)0)[^1] > LargestDictionary)
            {
                throw new InvalidDataException("A block's header is wrong, or asks for a dictionary of over 128 MB.");
            }

            yield return new XZBlock(new DecoderInput(input), header.BlockCheckType, header.BlockCheckSize);
        }

        // The index has a zero, the count of blocks, two numbers for each block, padding and a checksum. A byte below 0x80 ends a number.
        input.SkipPast(2 + (2 * blocks), octet => octet < 0x80);
        input.Take((int)((start - input.Position) & 3) + 4);
        XZFooter.FromStream(new DecoderInput(input));
    }
}
