namespace JmaVil.Core.Places;

/// <summary>
/// Counts what a body expands to while it is read, so that one which cannot fit is refused before it fills the heap.
/// A small file can expand a long way: zips are packed, and any number of a workbook's cells can share one long string.
/// </summary>
/// <param name="maxBytes">The memory that one list may take. Null for a list that was accepted before, which is never refused.</param>
internal sealed class ListSize(long? maxBytes)
{
    private long bytes;
    private long labelCharacters;
    private long cellCharacters;

    /// <summary>How much more memory the list may take.</summary>
    public long FreeBytes => (maxBytes ?? long.MaxValue) - bytes;

    public static ProblemException TooLargeForMemory() => new ProblemException(
        ProblemCode.QueryTooLarge,
        "The places need more memory than this server has for one list. Simplify them, send fewer at a time, or give the server more.")
        .WithReason("pastLimit", ("limit", "this server's memory"));

    /// <summary>Counts memory that the list keeps.</summary>
    public void Add(long moreBytes)
    {
        bytes += moreBytes;
        if (bytes > maxBytes)
        {
            throw TooLargeForMemory();
        }
    }

    /// <summary>Counts memory that is needed only until the result is disposed.</summary>
    public IDisposable Reserve(long moreBytes)
    {
        Add(moreBytes);
        return new Reservation(this, moreBytes);
    }

    /// <summary>Counts a place's id or name.</summary>
    public void AddLabel(int characters)
    {
        labelCharacters += characters;
        if (maxBytes is not null && labelCharacters > PlaceLimits.LabelCharacters)
        {
            throw PlaceLimits.Exceeded(
                $"{PlaceLimits.LabelCharacters:N0} characters in their ids and names",
                "Choose shorter ones with idProperty and nameProperty.");
        }

        Add((long)characters * sizeof(char));
    }

    /// <summary>Counts text that is read from a workbook's cells, whether or not it is kept.</summary>
    public void AddCellText(int characters)
    {
        cellCharacters += characters;
        if (maxBytes is not null && cellCharacters > PlaceLimits.WorkbookCharacters)
        {
            throw PlaceLimits.Exceeded(
                $"{PlaceLimits.WorkbookCharacters:N0} characters in a workbook's cells", "Delete the columns not needed.");
        }
    }

    private sealed class Reservation(ListSize size, long bytes) : IDisposable
    {
        public void Dispose() => size.bytes -= bytes;
    }
}
