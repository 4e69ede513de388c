using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>Collects warnings about a table whose positions may have been misread.</summary>
internal sealed class TableWarnings
{
    private readonly PositionColumns columns;
    private bool hasWholeDegrees;
    private bool hasFinerPositions;
    private bool hasUnreadableRows;

    public TableWarnings(PositionColumns columns)
    {
        this.columns = columns;
        foreach (var title in columns.Header.Titles)
        {
            ReadNote(title);
        }
    }

    /// <summary>A title or a note that mentions the Tokyo datum.</summary>
    public string? DatumNote { get; private set; }

    private string? PackedNote { get; set; }

    /// <summary>The place is null if the row cannot be read. A row with no position may be a note under the list.</summary>
    public void Add(TableRow row, Place? place)
    {
        var isWhole = place?.Point is { } point && decimal.IsInteger(point.Latitude) && decimal.IsInteger(point.Longitude);
        hasWholeDegrees |= isWhole;
        hasFinerPositions |= place is { HasPosition: true } && !isWhole;
        hasUnreadableRows |= place is null;
        if (place is not { HasPosition: true })
        {
            ReadNote(row);
        }
    }

    /// <summary>The warnings about the table's angles. Call it after the last row.</summary>
    public IEnumerable<string> Warnings()
    {
        const string nameParts = "If the minutes and seconds have columns of their own, name those 緯度(分), 緯度(秒), 経度(分) and 経度(秒).";
        if (!hasWholeDegrees && !hasFinerPositions && !hasUnreadableRows)
        {
            var names = UserText.List(columns.All.Select(column => columns.Header.Names.ElementAtOrDefault(column) ?? ""));
            yield return $"No row has a position in {names}. Choose other columns with latColumn and lonColumn. " +
                "If these hold formulas, open the workbook in Excel and save it, so that it has their results.";
        }

        if (hasWholeDegrees && !hasFinerPositions)
        {
            yield return $"Every position is a whole number of degrees, which may be 100 km off. {nameParts}";
        }

        if (columns.Angles is var (lat, lon) && lat.Form != lon.Form)
        {
            yield return $"Latitude was read {lat.Form}, but longitude {lon.Form}, so one of them may be up to 100 km off. " +
                $"Head both alike. {nameParts}";
        }

        var isReadAsDecimals = columns.Angles?.Lat.IsDecimal ?? columns.Pair is { Notation.IsSexagesimal: false };
        if (PackedNote is not null && isReadAsDecimals)
        {
            yield return $"The note {UserText.Quote(PackedNote)} mentions minutes and seconds, but the positions were read as decimals. " +
                "If 35.4052 means 35°40′52″, end the columns' names with (度.分秒).";
        }
    }

    /// <summary>Below the header, a row with more than two fields is a place, and its remarks are about that place alone.</summary>
    private void ReadNote(TableRow row)
    {
        var texts = row.ToArray().Where(text => text.Length > 0).ToList();
        if (texts.Count > 2 && row.Line > columns.Header.Line)
        {
            return;
        }

        DatumNote ??= texts.Find(text => Crs.OfNote(text).Datum == Datum.Tokyo);
        PackedNote ??= texts.Find(text => new ColumnLabel(text).IsPacked);
    }
}
