using System.IO.Compression;
using CsCheck;
using JmaVil.Core.Rendering.Deflate;

namespace JmaVil.Tests.Core;

public class ZlibTests
{
    [Fact]
    public void The_base_library_inflates_any_lines_to_what_they_were() =>
        Gen.Select(
            Gen.OneOf(Gen.Int[2, 40], Gen.Int[2, 513], Gen.Const(4097)), Gen.OneOf(Gen.Int[1, 4], Gen.Int[1, 512]),
            Gen.OneOfConst(0, 1, 15, 255), Gen.Int).Holds(400, given =>
        {
            var (stride, rows, highest, seed) = given;
            var (lines, random) = (new byte[stride * rows].Scatter(seed, highest, longestRun: 600), new Random(seed));
            foreach (var row in Enumerable.Range(1, rows - 1).Where(_ => random.Next(3) > 0))
            {
                // Most lines repeat an earlier one, near or far, in part.
                var from = random.Next(2) == 0 ? row - 1 : random.Next(row);
                Array.Copy(lines, from * stride, lines, row * stride, random.Next(stride + 1));
            }

            Check(lines, stride);
        });

    [Fact]
    public void Noise_and_the_largest_sums_fit()
    {
        var noise = new byte[513 * 512];
        new Random(1).NextBytes(noise);

        Check(noise, 513);
        Check([.. Enumerable.Repeat(byte.MaxValue, noise.Length)], 513);
    }

    [Theory]
    [InlineData(15, 28)]
    [InlineData(7, 19)]
    public void Counts_that_would_make_the_deepest_tree_get_a_complete_code_within_the_limit(int limit, int symbols)
    {
        var (counts, lengths) = (new int[symbols], new byte[symbols]);
        for (var i = 0; i < symbols; i++)
        {
            counts[i] = i < 2 ? 1 : counts[i - 1] + counts[i - 2];
        }

        Huffman.BuildLengths(counts, limit, lengths);

        Assert.InRange(lengths.Max(), 1, limit);
        Assert.Equal(1, lengths.Sum(length => Math.Pow(2, -length)));
    }

    /// <summary>ZLibStream checks the Adler-32 too.</summary>
    private static void Check(byte[] lines, int stride)
    {
        var compressed = new byte[Zlib.MaxLength(lines.Length)];
        var length = Zlib.Compress([.. lines, .. new byte[LineMatcher.Padding].Scatter(stride, highest: 1)], stride, compressed);

        using var inflated = new MemoryStream();
        new ZLibStream(new MemoryStream(compressed, 0, length), CompressionMode.Decompress).CopyTo(inflated);

        Assert.True(lines.AsSpan().SequenceEqual(inflated.ToArray()));
    }
}
