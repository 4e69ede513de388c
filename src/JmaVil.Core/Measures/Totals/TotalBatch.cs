using System.Buffers;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Totals;

/// <summary>
/// Adds many frames to some pieces of a total. It holds the packed frames until it has a batch of them, and then adds one piece of
/// them all at a time, which stays in the processor's cache. So its memory does not grow with the span.
/// </summary>
/// <param name="lattice">How the grid is divided.</param>
/// <param name="totals">One for each piece of the lattice. Those that it adds to are replaced.</param>
/// <param name="pieces">The pieces that it is given of each frame.</param>
/// <param name="withRain">False to count minutes alone.</param>
internal sealed class TotalBatch(Lattice lattice, TotalPiece[] totals, int[] pieces, bool withRain) : IDisposable
{
    private const int ChunkBytes = 2 << 20, MostChunks = 6;

    /// <summary>Enough for two cores. The shared pool would keep chunks for each thread, which a small heap cannot spare.</summary>
    private static readonly ArrayPool<byte> Pool = ArrayPool<byte>.Create(ChunkBytes, maxArraysPerBucket: 2 * MostChunks);

    private readonly PieceSum sum = new(lattice);
    private readonly PackedRuns unpacker = new();

    /// <summary>A day's stored totals have no weights.</summary>
    private readonly List<(PieceSet.Copy Pieces, StepWeights? Weights)> held = [];
    private readonly List<byte[]> chunks = [];
    private Memory<byte> free;
    private StepWeights? weights;

    public int[] Pieces => pieces;

    public bool WithRain => withRain;

    /// <summary>Adds a step, or with a sign of -1 takes one away that was added before.</summary>
    public void Add(FrameEntry step, PieceSet packed, int sign = 1)
    {
        weights = StepWeights.Of(step, packed.Table, sign, withRain, weights);
        Hold(packed, weights);
    }

    /// <summary>Adds a day's stored totals, read as <see cref="DayTotals.EntriesFor"/> lists them.</summary>
    /// <returns>False if they lack the rain that is wanted.</returns>
    public bool TryAddDay(PieceSet stored)
    {
        if (withRain && !DayTotals.HasRain(stored))
        {
            return false;
        }

        Hold(stored, stepWeights: null);
        return true;
    }

    /// <summary>Brings the totals up to date with all that was added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush()
    {
        for (var slot = 0; slot < pieces.Length && held.Count > 0; slot++)
        {
            sum.Add(totals[pieces[slot]]);
            foreach (var (packed, stepWeights) in held)
            {
                if (stepWeights is not null)
                {
                    sum.Add(packed[slot], pieces[slot], stepWeights);
                }
                else if (packed[slot].Grain is var grain and not Grain.Absent)
                {
                    sum.AddMinutes(grain, unpacker.Read(packed[slot].Codes));
                    if (withRain)
                    {
                        sum.AddRain(grain, unpacker.Read(packed[pieces.Length + slot].Codes));
                    }
                }
            }

            totals[pieces[slot]] = sum.Finish();
        }

        held.Clear();
        ReturnChunks();
    }

    public void Dispose()
    {
        sum.Dispose();
        unpacker.Dispose();
        ReturnChunks();
    }

    private void Hold(PieceSet packed, StepWeights? stepWeights)
    {
        if ((packed.Length > free.Length && chunks.Count == MostChunks) || held.Count == PieceSum.MostAddends)
        {
            Flush();
        }

        if (packed.Length > free.Length)
        {
            chunks.Add(Pool.Rent(Math.Max(packed.Length, ChunkBytes)));
            free = chunks[^1];
        }

        held.Add((packed.CopyInto(free[..packed.Length]), stepWeights));
        free = free[packed.Length..];
    }

    private void ReturnChunks()
    {
        foreach (var chunk in chunks)
        {
            Pool.Return(chunk);
        }

        chunks.Clear();
        free = default;
    }
}
