namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// Pools a few unused grid buffers for the next decoding. Without it a gigabyte of them waits for the garbage collector, and fresh memory
/// takes longer to map than to decode into.
/// </summary>
internal sealed class GridPool
{
    private const int Most = 4;

    private readonly List<byte[]> spare = [];

    /// <summary>Rents a buffer. Its contents are undefined.</summary>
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
