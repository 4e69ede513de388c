using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>Collects warnings about a table whose rows or positions may have been misread.</summary>
internal sealed class TableWarnings
{
    private readonly PositionColumns columns;
    private bool hasWholeDegrees;
    private bool hasFinerPositions;
    private bool hasUnreadableRows;
    private int hiddenRows;
    private int firstHiddenLine;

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

    /// <summary>The plane rectangular zone in which the column X was taken for the northing, if it was.</summary>
    public Crs? SurveyZone { get; set; }

    private string? PackedNote { get; set; }

    /// <summary>The place is null if the row cannot be read. A row with no position may be a note under the list.</summary>
    public void Add(TableRow row, Place? place)
    {
        if (row.IsHidden)
        {
            firstHiddenLine = hiddenRows == 0 ? row.Line : firstHiddenLine;
            hiddenRows++;
        }

        // Whole metres are precise enough.
        var isWhole = place?.Point is { } point && decimal.IsInteger(point.Latitude) && decimal.IsInteger(point.Longitude)
            && !columns.AreMetres && CoordinateCheck.IsInRange((double)point.Longitude, (double)point.Latitude);
        hasWholeDegrees |= isWhole;
        hasFinerPositions |= place is { HasPosition: true } && !isWhole;
        hasUnreadableRows |= place is null;
        if (place is not { HasPosition: true })
        {
            ReadNote(row);
        }
    }

    /// <summary>Adds the warnings to a list. Call it after the last row.</summary>
    public void WarnIn(PlaceListBuilder list, TableCrs crs)
    {
        WarnOfAngles(list);
        if (DatumNote is not null && !crs.HeaderStatesDatum && !list.Options.IsTokyoDatum)
        {
            var remedy = list.Options.Crs is null ? "add datum=tokyo" : "give its code as crs, and add datum=tokyo";
            list.Warn(
                $"The note {UserText.Quote(DatumNote)} mentions the old Tokyo datum. If the positions are on it, {remedy}.",
                "tokyoDatumInNote", ("note", DatumNote));
        }

        if (SurveyZone is not null && columns.Angles is var (x, _))
        {
            var column = columns.Header.Names[x.First];
            list.Warn(
                $"The column {UserText.Quote(column)} was read as the northing in {SurveyZone.Code}, as surveyors write it. " +
                "If it is the easting, name the northing with latColumn and the easting with lonColumn.",
                "northingColumn", ("column", column), ("crs", SurveyZone.Code));
        }

        if (hiddenRows > 0)
        {
            list.Warn(
                $"{hiddenRows:N0} of the rows are hidden or filtered out, from row {firstHiddenLine} on. They were read too.",
                "hiddenRows", ("count", hiddenRows), ("line", firstHiddenLine));
        }
    }

    private void WarnOfAngles(PlaceListBuilder list)
    {
        const string nameParts = "If the minutes and seconds have columns of their own, name those 緯度(分), 緯度(秒), 経度(分) and 経度(秒).";
        if (!hasWholeDegrees && !hasFinerPositions && !hasUnreadableRows)
        {
            var names = columns.All.Select(column => columns.Header.Names.ElementAtOrDefault(column) ?? "").ToList();
            list.Warn(
                $"No row has a position in {UserText.List(names)}. Choose other columns with latColumn and lonColumn. " +
                "If these hold formulas, open the workbook in Excel and save it, so that it has their results.",
                "noPositions", ("columns", names));
        }

        if (hasWholeDegrees && !hasFinerPositions)
        {
            list.Warn($"Every position is a whole number of degrees, which may be 100 km off. {nameParts}", "wholeDegrees");
        }

        if (columns.Angles is var (lat, lon) && lat.Form != lon.Form)
        {
            list.Warn(
                $"Latitude was read {lat.Form}, but longitude {lon.Form}, so one of them may be up to 100 km off. " +
                $"Head both alike. {nameParts}",
                "mixedAngleForms");
        }

        var isReadAsDecimals = columns.Angles?.Lat.IsDecimal ?? columns.Pair is { Notation.IsSexagesimal: false };
        if (PackedNote is not null && isReadAsDecimals)
        {
            list.Warn(
                $"The note {UserText.Quote(PackedNote)} mentions minutes and seconds, but the positions were read as decimals. " +
                "If 35.4052 means 35°40′52″, end the columns' names with (度.分秒).",
                "minutesInNote", ("note", PackedNote));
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
