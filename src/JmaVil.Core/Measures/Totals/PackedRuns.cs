using System.Buffers;
using System.Runtime.CompilerServices;
using ZstdSharp;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// How the archive stores <see cref="Runs"/>. With no runs there are no bytes. Numbers are 7-bit encoded, lowest bits first.
/// <code>
/// the number of runs; the greatest common divisor of their values; then six planes of one byte a run:
///     two for the distance from the last run's start, and four for the change in value ÷ the divisor, zigzag coded; lowest first
/// each plane: its length, and its bytes. A length of 0 stands for zeros, and one below the number of runs for Zstandard.
/// </code>
/// The bytes of one plane are alike, so they pack well, and they are put together again with no branch.
/// </summary>
internal sealed class PackedRuns : IDisposable
{
    private const int Planes = 6;

    private Compressor? compressor;
    private Decompressor? decompressor;
    private ushort[] starts = [];
    private uint[] values = [];

    public void Write(Runs runs, BinaryWriter output)
    {
        var count = runs.Starts.Length;
        if (count == 0)
        {
            return;
        }

        var divisor = DivisorOf(runs.Values);
        output.Write7BitEncodedInt(count);
        output.Write7BitEncodedInt((int)divisor);
        var planes = ArrayPool<byte>.Shared.Rent(Planes * count);
        var (lastStart, lastValue) = (0, 0u);
        for (var run = 0; run < count; run++)
        {
            var (start, value) = (runs.Starts[run], runs.Values[run] / divisor);
            var change = (int)(value - lastValue);
            var bits = ((ulong)(uint)((change << 1) ^ (change >> 31)) << 16) | (ushort)(start - lastStart);
            for (var plane = 0; plane < Planes; plane++)
            {
                planes[(plane * count) + run] = (byte)(bits >> (8 * plane));
            }

            (lastStart, lastValue) = (start, value);
        }

        for (var plane = 0; plane < Planes; plane++)
        {
            WritePlane(planes.AsSpan(plane * count, count), output);
        }

        ArrayPool<byte>.Shared.Return(planes);
    }

    /// <summary>Adds the runs to the differences of a <see cref="PieceSum"/>, each shifted left by so many bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<ulong> differences, ReadOnlySpan<byte> packed, int shift)
    {
        var runs = Read(packed);
        var offsets = runs.Starts;
        var numbers = runs.Values;
        var last = 0ul;
        for (var run = 0; run < offsets.Length; run++)
        {
            differences[offsets[run]] += (numbers[run] - last) << shift;
            last = numbers[run];
        }
    }

    /// <summary>Unpacks runs into memory that the next call uses again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Runs Read(ReadOnlySpan<byte> packed)
    {
        if (packed.IsEmpty)
        {
            return default;
        }

        var count = ReadNumber(ref packed);
        var divisor = (uint)ReadNumber(ref packed);
        if (starts.Length < count)
        {
            starts = new ushort[2 * count];
            values = new uint[2 * count];
        }

        var planes = ArrayPool<byte>.Shared.Rent(Planes * count);
        var distance0 = ReadPlane(ref packed, planes.AsSpan(0, count));
        var distance1 = ReadPlane(ref packed, planes.AsSpan(count, count));
        var change0 = ReadPlane(ref packed, planes.AsSpan(2 * count, count));
        var change1 = ReadPlane(ref packed, planes.AsSpan(3 * count, count));
        var change2 = ReadPlane(ref packed, planes.AsSpan(4 * count, count));
        var change3 = ReadPlane(ref packed, planes.AsSpan(5 * count, count));
        var offsets = starts.AsSpan(0, count);
        var numbers = values.AsSpan(0, count);
        var (start, value) = (0, 0u);
        for (var run = 0; run < count; run++)
        {
            var zigzag = (uint)(change0[run] | (change1[run] << 8) | (change2[run] << 16) | (change3[run] << 24));
            value += (zigzag >> 1) ^ (0 - (zigzag & 1));
            start += distance0[run] | (distance1[run] << 8);
            offsets[run] = (ushort)start;
            numbers[run] = value * divisor;
        }

        ArrayPool<byte>.Shared.Return(planes);
        return new Runs(starts, values, count);
    }

    public void Dispose()
    {
        compressor?.Dispose();
        decompressor?.Dispose();
    }

    private static uint DivisorOf(ReadOnlySpan<uint> values)
    {
        var divisor = 0u;
        foreach (var value in values)
        {
            var other = value;
            while (divisor != 0)
            {
                (other, divisor) = (divisor, other % divisor);
            }

            divisor = other;
        }

        return divisor;
    }

    private static int ReadNumber(ref ReadOnlySpan<byte> packed)
    {
        var number = 0;
        for (var shift = 0; ; shift += 7)
        {
            var next = packed[0];
            packed = packed[1..];
            number |= (next & 0x7f) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }
    }

    private void WritePlane(ReadOnlySpan<byte> plane, BinaryWriter output)
    {
        ReadOnlySpan<byte> stored = [];
        if (plane.ContainsAnyExcept((byte)0))
        {
            compressor ??= new Compressor(level: 1);
            var compressed = compressor.Wrap(plane);
            stored = compressed.Length < plane.Length ? compressed : plane;
        }

        output.Write7BitEncodedInt(stored.Length);
        output.Write(stored);
    }

    private Span<byte> ReadPlane(ref ReadOnlySpan<byte> packed, Span<byte> plane)
    {
        var length = ReadNumber(ref packed);
        if (length == 0)
        {
            plane.Clear();
        }
        else if (length == plane.Length)
        {
            packed[..length].CopyTo(plane);
        }
        else
        {
            decompressor ??= new Decompressor();
            decompressor.Unwrap(packed[..length], plane);
        }

        packed = packed[length..];
        return plane;
    }
}
