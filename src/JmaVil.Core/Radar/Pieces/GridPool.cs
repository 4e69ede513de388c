namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// Keeps a few grids that no frame needs any more, for the next decoding. Left to the garbage collector, a gigabyte of them
/// piles up, and fresh memory takes longer to map than to decode into.
/// </summary>
internal sealed class GridPool
{
    private const int Most = 4;

    private readonly List<byte[]> spare = [];

    /// <summary>A grid with anything in it.</summary>
    public byte[] Take(int cells)
    {
        lock (spare)
        {
            if (spare.FindLast(grid => grid.Length == cells) is { } found)
            {
                spare.Remove(found);
                return found;
            }
        }

        return GC.AllocateUninitializedArray<byte>(cells);
    }

    public void Keep(byte[] grid)
    {
        if (grid.Length == 0)
        {
            return;
        }

        lock (spare)
        {
            spare.Add(grid);
            spare.RemoveRange(0, Math.Max(spare.Count - Most, 0));
        }
    }
}
