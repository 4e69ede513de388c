using System.Buffers;

namespace JmaVil.Grib;

/// <summary>Packs levels into the 8-bit codes of template 7.200.</summary>
internal static class RunLengthEncoder
{
    /// <summary>As JMA does, takes the highest level present for V, which leaves the most codes for digits.</summary>
    public static RunLengthPacking PackingFor(ReadOnlySpan<byte> levels)
    {
        byte highest = 0;
        while (levels.IndexOfAnyExceptInRange((byte)0, highest) is var next and >= 0)
        {
            highest = levels[next];
            levels = levels[next..];
        }

        return new RunLengthPacking(BitsPerCode: 8, highest);
    }

    public static ReadOnlyMemory<byte> Encode(ReadOnlySpan<byte> levels, RunLengthPacking packing)
    {
        if (packing.Radix <= 1)
        {
            return levels.ToArray();
        }

        var codes = new ArrayBufferWriter<byte>();
        while (!levels.IsEmpty)
        {
            var length = levels.IndexOfAnyExcept(levels[0]) is var next and >= 0 ? next : levels.Length;
            var run = codes.GetSpan(sizeHint: 33);
            var count = 0;
            run[count++] = levels[0];
            for (var repeats = length - 1; repeats > 0; repeats /= packing.Radix)
            {
                run[count++] = (byte)(packing.HighestLevel + 1 + (repeats % packing.Radix));
            }

            codes.Advance(count);
            levels = levels[length..];
        }

        return codes.WrittenMemory;
    }
}
