using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ZstdSharp;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// How the archive stores <see cref="Runs"/>. With no runs there are no bytes. Numbers are 7-bit encoded, lowest bits first.
/// <code>
/// the number of runs; the greatest common divisor of their values; then six planes of one byte a run:
///     two for the distance from the last run's start, and four for the change in value ÷ the divisor, zigzag coded; lowest first
/// each plane: its length, and its bytes. A length of 0 stands for zeros, and one below the number of runs for Zstandard.
/// </code>
/// The bytes of one plane are alike, so they pack well, and vectors put them together again.
/// </summary>
internal sealed class PackedRuns : IDisposable
{
    private const int Planes = 6;
    private const int RunsAtOnce = 8;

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
        if (starts.Length < count + RunsAtOnce)
        {
            starts = new ushort[2 * (count + RunsAtOnce)];
            values = new uint[starts.Length];
        }

        var planes = ArrayPool<byte>.Shared.Rent((Planes * count) + Vector128<byte>.Count);
        for (var plane = 0; plane < Planes; plane++)
        {
            ReadPlane(ref packed, planes.AsSpan(plane * count, count));
        }

        // The last step goes past the end of each plane, and what it makes of those bytes lies past the last run.
        var (start, value) = (Vector128<ushort>.Zero, Vector128<uint>.Zero);
        for (var run = 0; run < count; run += RunsAtOnce)
        {
            start = RunningSums(Join(planes, run, count), start);
            start.CopyTo(starts, run);
            var (low, high) = (Join(planes, (2 * count) + run, count), Join(planes, (4 * count) + run, count));
            value = RunningSums(FromZigzag(Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 16)), value);
            (value * divisor).CopyTo(values, run);
            value = RunningSums(FromZigzag(Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 16)), value);
            (value * divisor).CopyTo(values, run + (RunsAtOnce / 2));
        }

        ArrayPool<byte>.Shared.Return(planes);
        return new Runs(starts, values, count);
    }

    public void Dispose()
    {
        compressor?.Dispose();
        decompressor?.Dispose();
    }

    /// <summary>Eight 16-bit numbers, whose low bytes start at an offset and whose high bytes lie one plane further.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Join(byte[] planes, int offset, int planeLength) =>
        Vector128.WidenLower(Vector128.Create(planes, offset))
        | (Vector128.WidenLower(Vector128.Create(planes, offset + planeLength)) << 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> FromZigzag(Vector128<uint> zigzag) => (zigzag >> 1) ^ -(zigzag & Vector128<uint>.One);

    /// <summary>The prefix sums of some changes, going on from the last of the sums before. A shuffle gives 0 for the index 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> RunningSums(Vector128<ushort> changes, Vector128<ushort> before)
    {
        changes += Vector128.Shuffle(changes, Vector128.Create((ushort)8, 0, 1, 2, 3, 4, 5, 6));
        changes += Vector128.Shuffle(changes, Vector128.Create((ushort)8, 8, 0, 1, 2, 3, 4, 5));
        changes += Vector128.Shuffle(changes, Vector128.Create((ushort)8, 8, 8, 8, 0, 1, 2, 3));
        return changes + Vector128.Shuffle(before, Vector128.Create((ushort)7));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> RunningSums(Vector128<uint> changes, Vector128<uint> before)
    {
        changes += Vector128.Shuffle(changes, Vector128.Create(8u, 0, 1, 2));
        changes += Vector128.Shuffle(changes, Vector128.Create(8u, 8, 0, 1));
        return changes + Vector128.Shuffle(before, Vector128.Create(3u));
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

    private void ReadPlane(ref ReadOnlySpan<byte> packed, Span<byte> plane)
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
    }
}
