using System.Buffers;

namespace JmaVil.Core.Places.Formats;

/// <summary>A row of a CSV or a sheet, as text. A reader fills one instance again for each row.</summary>
internal sealed class TableRow
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<int> ends = [0];
    private int added;

    /// <summary>Its line in a CSV, or its row in a sheet, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The number of its fields, without those past the limit on columns.</summary>
    public int Count => ends.Count - 1;

    /// <summary>The number of its fields up to the last that is not blank.</summary>
    public int Filled { get; private set; }

    /// <summary>Whether it is a sheet's row that is hidden, by hand or by a filter.</summary>
    public bool IsHidden { get; set; }

    public int Characters => text.WrittenCount + Count;

    /// <summary>Whether it opens or closes a block of code in Markdown.</summary>
    public bool IsFence => Filled == 1 && (Field(0).StartsWith("```") || Field(0).StartsWith("~~~"));

    /// <summary>A field as it is written; empty for a column that the row lacks, or for -1.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < Count ? text.WrittenSpan[ends[column]..ends[column + 1]] : [];

    /// <summary>A field without the space around it.</summary>
    public ReadOnlySpan<char> Field(int column) => this[column].Trim();

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    public void Restart(int line)
    {
        text.ResetWrittenCount();
        ends.RemoveRange(1, Count);
        Line = line;
        Filled = 0;
        added = 0;
    }

    public void Add(ReadOnlySpan<char> field)
    {
        added++;

        // Old Windows programs end a file with Ctrl+Z.
        if (field.Trim() is not ([] or ['\u001a']))
        {
            Filled = added;
        }

        if (added <= PlaceLimits.Columns)
        {
            text.Write(field);
            ends.Add(text.WrittenCount);
        }
    }

    public TableRow Copy()
    {
        var copy = new TableRow { Line = Line, Filled = Filled };
        copy.text.Write(text.WrittenSpan);
        copy.ends.AddRange(ends.Skip(1));
        return copy;
    }
}
