using System.Buffers.Binary;
using System.Security.Cryptography;
using SharpCompress.Compressors.Xz;
using Crc32 = System.IO.Hashing.Crc32;
using Crc64 = SharpCompress.Compressors.Xz.Crc64;

namespace JmaVil.Core.Ingest;

/// <summary>
/// Walks one stream of the .xz format, as <see cref="Decoders"/> does for others. The library decodes each block, but it verifies
/// no block's checksum, and allocates whatever a header claims.
/// </summary>
internal static class XzBlocks
{
    /// <summary>The code for a dictionary of 128 MB, twice that of <c>xz -9</c>.</summary>
    private const int LargestDictionary = 30;

    private static readonly ulong[] Crc64Table = Crc64.CreateTable(0xC96C5795D7870F42);

    public static IEnumerable<Stream> In(Lookahead input)
    {
        var (start, header, blocks) = (input.Position, XZHeader.FromStream(new Feed(input)), 0L);
        for (; input.Peek(1) is [not 0 and var words]; blocks++)
        {
            // The dictionary's code is the last byte of a block's header, before its padding and checksum.
            if (input.Peek(4 * words).TrimEnd((byte)0)[^1] > LargestDictionary)
            {
                throw new InvalidDataException("A block's header is wrong, or asks for a dictionary of over 128 MB.");
            }

            using var check = new Check(header.BlockCheckType);
            yield return new MeteredStream(new XZBlock(new Feed(input), header.BlockCheckType, header.BlockCheckSize), check.Append);
            input.Position -= header.BlockCheckSize;
            if (!input.Take(header.BlockCheckSize).SequenceEqual(check.Result()))
            {
                throw new InvalidDataException("Its checksum is wrong.");
            }
        }

        // The index has a zero, the count of blocks, two numbers for each block, padding and a checksum.
        for (var numbers = 2 + (2 * blocks); numbers > 0;)
        {
            numbers -= input.Take(1)[0] < 0x80 ? 1 : 0;
        }

        input.Take((int)((start - input.Position) & 3) + 4);
        XZFooter.FromStream(new Feed(input));
    }

    private sealed class Check(CheckType type) : IDisposable
    {
        private readonly Crc32 crc32 = new();
        private readonly IncrementalHash sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        private ulong crc64 = ulong.MaxValue;

        public void Append(ReadOnlySpan<byte> bytes)
        {
            crc32.Append(type == CheckType.CRC32 ? bytes : []);
            sha256.AppendData(type == CheckType.SHA256 ? bytes : []);
            crc64 = Crc64.CalculateHash(crc64, Crc64Table, type == CheckType.CRC64 ? bytes : []);
        }

        public byte[] Result()
        {
            var eight = new byte[8];
            BinaryPrimitives.WriteUInt64LittleEndian(eight, ~crc64);
            return type switch
            {
                CheckType.CRC32 => crc32.GetCurrentHash(),
                CheckType.CRC64 => eight,
                CheckType.SHA256 => sha256.GetCurrentHash(),
                _ => [],
            };
        }

        public void Dispose() => sha256.Dispose();
    }
}
