namespace JmaVil.Web.Http.Tables;

/// <summary>Writes one table to a response in one file format, a cell at a time, from the header on. Null is an empty cell.</summary>
internal abstract class TableWriter
{
    public abstract void WriteText(string? text);

    /// <summary>Writes a cell of the user's own file, whose type is not known.</summary>
    public abstract void WriteUserCell(ReadOnlySpan<char> text);

    public abstract void WriteInteger(long? number);

    public abstract void WriteNumber(double? number);

    public abstract void WriteFormatted(FormattedNumber? number);

    public abstract void WriteBoolean(bool? flag);

    /// <summary>Writes a UTC time in the request's zone.</summary>
    public abstract void WriteTime(DateTime? time);

    public abstract void WriteDate(DateOnly? date);

    /// <summary>Ends a row, and waits if the client has fallen behind.</summary>
    public abstract ValueTask EndRowAsync();

    public abstract ValueTask FinishAsync();
}
