using System.Buffers;
using System.Runtime.CompilerServices;

namespace JmaVil.Core.Measures.Totals;

/// <summary>Collects the offsets at which the rain, or the minutes, of a piece change.</summary>
internal sealed class RunWriter(int cells) : IDisposable
{
    private readonly ushort[] starts = ArrayPool<ushort>.Shared.Rent(cells + 1);
    private readonly uint[] values = ArrayPool<uint>.Shared.Rent(cells + 1);
    private int count;

    /// <summary>Runs a sum on through some differences, of which it takes the bits under a mask after a shift.</summary>
    /// <returns>All the values that it met, joined by OR.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong AddSums(ReadOnlySpan<ulong> differences, int offset, ulong sum, int shift, ulong mask)
    {
        var (last, all, next) = ((sum >> shift) & mask, 0ul, count);
        var (offsets, numbers) = (starts, values);
        for (var at = 0; at < differences.Length; at++)
        {
            sum += differences[at];
            var value = (sum >> shift) & mask;

            // A value that has not changed is written too, and then written over, which spares a branch that cannot be predicted.
            offsets[next] = (ushort)(offset + at);
            numbers[next] = (uint)value;
            next += value != last ? 1 : 0;
            all |= last = value;
        }

        count = next;
        return all;
    }

    public Runs Take()
    {
        var runs = count == 0 ? default : new Runs(starts[..count], values[..count]);
        count = 0;
        return runs;
    }

    public void Dispose()
    {
        ArrayPool<ushort>.Shared.Return(starts);
        ArrayPool<uint>.Shared.Return(values);
    }
}
