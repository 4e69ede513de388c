namespace JmaVil.Core.Rendering.Deflate;

/// <summary>Builds the canonical prefix codes of RFC 1951, section 3.2.2.</summary>
internal static class Huffman
{
    private const int SymbolBits = 9;

    /// <summary>Gives each symbol that occurs a code length of at most <paramref name="limit"/>. The code is always complete.</summary>
    public static void BuildLengths(ReadOnlySpan<int> counts, int limit, Span<byte> lengths)
    {
        // Count and symbol in one number, so that a plain sort orders them.
        Span<int> leaves = stackalloc int[counts.Length];
        var used = 0;
        for (var symbol = 0; symbol < counts.Length; symbol++)
        {
            // Inflaters reject a code of fewer than two symbols.
            if (counts[symbol] > 0 || used + counts.Length - symbol <= 2)
            {
                leaves[used++] = (Math.Min(counts[symbol], int.MaxValue >> SymbolBits) << SymbolBits) | symbol;
            }
        }

        leaves = leaves[..used];
        leaves.Sort();

        // Making the counts more alike flattens the tree, and keeps their order.
        var flattening = 0;
        while (!TryBuild(leaves, flattening, limit, lengths))
        {
            flattening++;
        }
    }

    /// <summary>The codes for the lengths, with their bits reversed, since they are sent most significant first.</summary>
    public static void BuildCodes(ReadOnlySpan<byte> lengths, Span<ushort> codes)
    {
        Span<int> next = stackalloc int[17];
        foreach (var length in lengths)
        {
            if (length > 0)
            {
                next[length + 1]++;
            }
        }

        for (var length = 2; length < next.Length; length++)
        {
            next[length] = (next[length - 1] + next[length]) << 1;
        }

        for (var symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] > 0)
            {
                codes[symbol] = (ushort)(Reverse16(next[lengths[symbol]]++) >> (16 - lengths[symbol]));
            }
        }
    }

    /// <summary>Huffman's algorithm. Merged nodes arise in order of weight, so two queues can replace a heap.</summary>
    private static bool TryBuild(ReadOnlySpan<int> leaves, int flattening, int limit, Span<byte> lengths)
    {
        Span<int> weights = stackalloc int[(2 * leaves.Length) - 1];
        Span<int> parents = stackalloc int[weights.Length];
        for (var i = 0; i < leaves.Length; i++)
        {
            weights[i] = Math.Max(leaves[i] >> SymbolBits >> flattening, 1);
        }

        for (int node = leaves.Length, leaf = 0, joined = leaves.Length; node < weights.Length; node++)
        {
            for (var side = 0; side < 2; side++)
            {
                var child = leaf < leaves.Length && (joined == node || weights[leaf] <= weights[joined]) ? leaf++ : joined++;
                weights[node] += weights[child];
                parents[child] = node;
            }
        }

        // From the root down, each node's weight is overwritten with its depth.
        weights[^1] = 0;
        for (var node = weights.Length - 2; node >= 0; node--)
        {
            weights[node] = weights[parents[node]] + 1;
        }

        for (var i = 0; i < leaves.Length; i++)
        {
            lengths[leaves[i] & ((1 << SymbolBits) - 1)] = (byte)weights[i];
        }

        // The rarest symbol lies deepest.
        return weights[0] <= limit;
    }

    private static int Reverse16(int bits)
    {
        bits = ((bits & 0x5555) << 1) | ((bits >> 1) & 0x5555);
        bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
        bits = ((bits & 0x0F0F) << 4) | ((bits >> 4) & 0x0F0F);
        return ((bits & 0xFF) << 8) | (bits >> 8);
    }
}
