namespace JmaVil.Core.Deflate;

/// <summary>Writes tokens as one final block with codes of its own (RFC 1951, section 3.2.7).</summary>
internal static class BlockWriter
{
    private const int RepeatZero = 17;
    private const int RepeatManyZeros = 18;

    private static ReadOnlySpan<byte> LengthCodeOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <returns>The number of bytes written.</returns>
    public static int Write(ReadOnlySpan<Token> tokens, Span<byte> output)
    {
        // The distance symbols follow the others in each of these.
        const int all = Token.Symbols + Token.DistanceSymbols;
        Span<int> counts = stackalloc int[all];
        Span<byte> lengths = stackalloc byte[all];
        Span<ushort> codes = stackalloc ushort[all];
        foreach (var token in tokens)
        {
            counts[token.Symbol]++;
            if (token.IsCopy)
            {
                counts[Token.Symbols + token.DistanceSymbol]++;
            }
        }

        counts[Token.EndOfBlock] = 1;
        foreach (var alphabet in (ReadOnlySpan<Range>)[0..Token.Symbols, Token.Symbols..all])
        {
            Huffman.BuildLengths(counts[alphabet], limit: 15, lengths[alphabet]);
            Huffman.BuildCodes(lengths[alphabet], codes[alphabet]);
        }

        var bits = WriteHeader(output, lengths[..Token.Symbols].TrimEnd((byte)0), lengths[Token.Symbols..].TrimEnd((byte)0));
        foreach (var token in tokens)
        {
            var (code, length) = ((ulong)codes[token.Symbol], (int)lengths[token.Symbol]);
            if (token.IsCopy)
            {
                var distance = Token.Symbols + token.DistanceSymbol;
                code |= (ulong)token.LengthExtra << length;
                length += token.LengthExtraBits;
                code |= (codes[distance] | ((ulong)token.DistanceExtra << lengths[distance])) << length;
                length += lengths[distance] + token.DistanceExtraBits;
            }

            bits.Write(code, length);
        }

        bits.Write(codes[Token.EndOfBlock], lengths[Token.EndOfBlock]);
        return bits.Length;
    }

    /// <summary>The header sends the code lengths, with runs of zeros shortened, in a code of their own.</summary>
    private static BitWriter WriteHeader(
        Span<byte> output, scoped ReadOnlySpan<byte> symbolLengths, scoped ReadOnlySpan<byte> distanceLengths)
    {
        Span<(byte Symbol, byte Extra)> items = stackalloc (byte, byte)[Token.Symbols + Token.DistanceSymbols];
        var itemCount = Shorten(symbolLengths, items);
        items = items[..(itemCount + Shorten(distanceLengths, items[itemCount..]))];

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
        bits.Write((ulong)(symbolLengths.Length - 257), 5);
        bits.Write((ulong)(distanceLengths.Length - 1), 5);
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

    private static int Shorten(ReadOnlySpan<byte> lengths, Span<(byte Symbol, byte Extra)> items)
    {
        var count = 0;
        while (!lengths.IsEmpty)
        {
            // The last length is never 0.
            var zeros = lengths[0] == 0 ? Math.Min(lengths.IndexOfAnyExcept((byte)0), 138) : 0;
            items[count++] = zeros switch
            {
                >= 11 => (RepeatManyZeros, (byte)(zeros - 11)),
                >= 3 => (RepeatZero, (byte)(zeros - 3)),
                _ => (lengths[0], 0),
            };
            lengths = lengths[(zeros >= 3 ? zeros : 1)..];
        }

        return count;
    }
}
