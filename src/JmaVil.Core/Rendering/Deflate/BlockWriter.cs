using System.Runtime.CompilerServices;

namespace JmaVil.Core.Rendering.Deflate;

/// <summary>Writes tokens as one final block with dynamic Huffman codes (RFC 1951, section 3.2.7).</summary>
internal static class BlockWriter
{
    private const int RepeatZero = 17;
    private const int RepeatManyZeros = 18;

    private static ReadOnlySpan<byte> LengthCodeOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>There are two distances, so each has a code of one bit: 0 for a run, and 1 for the line above.</summary>
    /// <returns>The number of bytes written.</returns>
    public static int Write(ReadOnlySpan<ushort> tokens, int stride, Span<byte> output)
    {
        Span<int> tokenCounts = stackalloc int[Token.Count];
        foreach (var token in tokens)
        {
            tokenCounts[token]++;
        }

        tokenCounts[Token.EndOfBlock] = 1;
        var used = ListUsed(tokenCounts, stackalloc ushort[Token.Count]);
        Span<int> symbolCounts = stackalloc int[Token.Symbols];
        foreach (var token in used)
        {
            symbolCounts[Token.SymbolOf(token).Symbol] += tokenCounts[token];
        }

        // A tile uses few of the symbols, so the code is built for those alone. symbolCounts then holds each one's index among them.
        var symbols = ListUsed(symbolCounts, stackalloc ushort[Token.Symbols]);
        Span<int> counts = stackalloc int[symbols.Length];
        for (var i = 0; i < symbols.Length; i++)
        {
            counts[i] = symbolCounts[symbols[i]];
            symbolCounts[symbols[i]] = i;
        }

        Span<byte> lengths = stackalloc byte[symbols.Length];
        Span<ushort> codes = stackalloc ushort[symbols.Length];
        Huffman.BuildLengths(counts, limit: 15, lengths);
        Huffman.BuildCodes(lengths, codes);

        // A token's pattern has all the bits that are written for it, and their number in its lowest byte.
        Span<ulong> patterns = stackalloc ulong[Token.Count];
        var above = Token.DistanceOf(stride);
        foreach (var token in used)
        {
            var (symbol, extra, extraBits) = Token.SymbolOf(token);
            var (code, length) = (codes[symbolCounts[symbol]], lengths[symbolCounts[symbol]]);
            var (distance, distanceBits) = Token.IsAbove(token) ? ((above.Extra << 1) | 1, above.ExtraBits + 1) : (0, 1);
            var pattern = code | ((ulong)extra << length) | ((ulong)distance << (length + extraBits));
            patterns[token] = (pattern << 8) | (byte)(length + extraBits + (token > Token.EndOfBlock ? distanceBits : 0));
        }

        return WriteTokens(WriteHeader(output, symbols, lengths, above.Symbol), tokens, patterns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WriteTokens(BitWriter start, ReadOnlySpan<ushort> tokens, scoped ReadOnlySpan<ulong> patterns)
    {
        var bits = start;
        for (var i = 0; i < tokens.Length; i++)
        {
            // Nearly always, two tokens fit in one write.
            var (first, second) = (patterns[tokens[i]], i + 1 < tokens.Length ? patterns[tokens[i + 1]] : 0);
            if ((byte)(first + second) <= BitWriter.MostBits)
            {
                bits.Write((first >> 8) | (second >> 8 << (int)first), (byte)(first + second));
                i++;
            }
            else
            {
                bits.Write(first >> 8, (byte)first);
            }
        }

        bits.Write(patterns[Token.EndOfBlock] >> 8, (byte)patterns[Token.EndOfBlock]);
        return bits.Length;
    }

    private static Span<ushort> ListUsed(scoped ReadOnlySpan<int> counts, Span<ushort> used)
    {
        var count = 0;
        for (var i = 0; i < counts.Length; i++)
        {
            used[count] = (ushort)i;
            count += counts[i] > 0 ? 1 : 0;
        }

        return used[..count];
    }

    /// <summary>The header sends the code lengths, run-length encoded and with a Huffman code of their own.</summary>
    private static BitWriter WriteHeader(
        Span<byte> output, scoped ReadOnlySpan<ushort> symbols, scoped ReadOnlySpan<byte> symbolLengths, int aboveSymbol)
    {
        Span<(byte Symbol, byte Extra)> items = stackalloc (byte, byte)[Token.Symbols + 2 + aboveSymbol];
        var itemCount = Shorten(symbols, symbolLengths, items);
        items = items[..(itemCount + Shorten([0, (ushort)aboveSymbol], [1, 1], items[itemCount..]))];

        Span<int> counts = stackalloc int[LengthCodeOrder.Length];
        Span<byte> lengths = stackalloc byte[counts.Length];
        Span<ushort> codes = stackalloc ushort[counts.Length];
        foreach (var item in items)
        {
            counts[item.Symbol]++;
        }

        Huffman.BuildLengths(counts, limit: 7, lengths);
        Huffman.BuildCodes(lengths, codes);
        var sent = LengthCodeOrder.Length;
        while (lengths[LengthCodeOrder[sent - 1]] == 0)
        {
            sent--;
        }

        var bits = new BitWriter(output);
        bits.Write(0b101, 3); // The final block, with dynamic codes.
        bits.Write((ulong)(symbols[^1] - Token.EndOfBlock), 5);
        bits.Write((ulong)aboveSymbol, 5);
        bits.Write((ulong)(sent - 4), 4);
        foreach (var symbol in LengthCodeOrder[..sent])
        {
            bits.Write(lengths[symbol], 3);
        }

        foreach (var (symbol, extra) in items)
        {
            bits.Write(
                codes[symbol] | ((ulong)extra << lengths[symbol]),
                lengths[symbol] + symbol switch { RepeatZero => 3, RepeatManyZeros => 7, _ => 0 });
        }

        return bits;
    }

    private static int Shorten(ReadOnlySpan<ushort> symbols, ReadOnlySpan<byte> lengths, Span<(byte Symbol, byte Extra)> items)
    {
        var count = 0;
        for (int i = 0, next = 0; i < symbols.Length; next = symbols[i++] + 1)
        {
            for (int zeros = symbols[i] - next, taken; zeros > 0; zeros -= taken)
            {
                taken = zeros >= 3 ? Math.Min(zeros, 138) : 1;
                items[count++] = taken switch
                {
                    >= 11 => (RepeatManyZeros, (byte)(taken - 11)),
                    >= 3 => (RepeatZero, (byte)(taken - 3)),
                    _ => (0, 0),
                };
            }

            items[count++] = (lengths[i], 0);
        }

        return count;
    }
}
