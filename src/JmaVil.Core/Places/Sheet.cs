using System.Buffers;

namespace JmaVil.Core.Places;

/// <summary>A CSV's own header and, for a list of points, a row for each place, so that they can be given back.</summary>
internal sealed class Sheet(IReadOnlyList<string> header, int capacity)
{
    /// <summary>It follows each field of a row. No text that is read has it.</summary>
    public const char EndOfField = '\0';

    // One buffer, since the collector would copy 100,000 strings from generation to generation.
    private readonly ArrayBufferWriter<char> text = new(capacity + 1);
    private readonly List<int> ends = [0];

    public IReadOnlyList<string> Header => header;

    /// <summary>Its fields, of which there may be fewer than columns.</summary>
    public ReadOnlySpan<char> this[int row] => text.WrittenSpan[ends[row]..ends[row + 1]];

    public void Add(ReadOnlySpan<char> field)
    {
        text.Write(field);
        text.Write([EndOfField]);
    }

    public void EndRow() => ends.Add(text.WrittenCount);
}
