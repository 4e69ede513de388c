using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Totals;

/// <summary>The rain, and the minutes seen, of each cell of one piece of a lattice. The default piece was never seen.</summary>
/// <param name="Grain">What each value stands for.</param>
/// <param name="Rain">In the units of <see cref="Radar.Frames.Rain"/>.</param>
/// <param name="Minutes">The periods of the steps in which the cell was not missing.</param>
internal readonly record struct TotalPiece(Grain Grain, Runs Rain, Runs Minutes)
{
    public long Bytes => Rain.Bytes + Minutes.Bytes;
}

/// <summary>
/// A number for each cell of a piece, as the offsets at which it changes and what it changes to. Before the first it is 0. Most of a
/// grid is dry or never seen, so this takes a fraction of the memory of a number for each cell.
/// </summary>
internal readonly struct Runs(ushort[] starts, uint[] values, int count)
{
    public Runs(ushort[] starts, uint[] values)
        : this(starts, values, starts.Length)
    {
    }

    public ReadOnlySpan<ushort> Starts => starts.AsSpan(0, count);

    public ReadOnlySpan<uint> Values => values.AsSpan(0, count);

    public long Bytes => Starts.IsEmpty ? 0 : 48 + (Starts.Length * (sizeof(ushort) + sizeof(uint)));

    public uint ValueAt(int offset) => RunAt(offset) is var run and >= 0 ? values[run] : 0;

    /// <summary>The highest of so many numbers from an offset on.</summary>
    public uint HighestIn(int offset, int length)
    {
        var run = RunAt(offset);
        var highest = run < 0 ? 0 : values[run];
        for (run++; run < count && starts[run] < offset + length; run++)
        {
            highest = Math.Max(highest, values[run]);
        }

        return highest;
    }

    /// <summary>Fills in the numbers from an offset on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int offset, Span<uint> target)
    {
        var run = RunAt(offset);
        var value = run < 0 ? 0 : values[run];
        for (var at = 0; at < target.Length; at++)
        {
            if (run + 1 < Starts.Length && starts[run + 1] == offset + at)
            {
                value = values[++run];
            }

            target[at] = value;
        }
    }

    /// <summary>-1 for an offset before the first change.</summary>
    private int RunAt(int offset) => Starts.BinarySearch((ushort)offset) is var found && found >= 0 ? found : ~found - 1;
}
