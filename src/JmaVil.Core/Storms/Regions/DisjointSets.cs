using System.Runtime.CompilerServices;

namespace JmaVil.Core.Storms.Regions;

/// <summary>Sets of the numbers from 0, by union-find. A set is named by its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }

        return member;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(int one, int other)
    {
        var (first, second) = (Find(one), Find(other));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
