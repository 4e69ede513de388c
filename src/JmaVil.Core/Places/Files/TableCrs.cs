using System.Text.RegularExpressions;
using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>What a table says of its coordinate system: in the names of its position columns, or in columns such as 測地系.</summary>
internal sealed partial class TableCrs
{
    private const int MaxCachedRemarks = 1000;

    private readonly PositionColumns columns;
    private readonly Crs ofHeader;
    private readonly int[] datumColumns;
    private readonly Dictionary<string, Crs> byRemark = [];
    private string? unknownCode;

    public TableCrs(PositionColumns columns)
    {
        this.columns = columns;
        var header = columns.Header;
        var named = columns.All.Where(column => column < header.Names.Length).ToList();
        var stated = named.Select(header.CrsOf).FirstOrDefault(crs => crs.Datum != Datum.Unstated) ?? Crs.Unstated;
        ofHeader = columns.AreMetres
            ? stated with { Name = string.Join(", ", named.Select(column => header.Names[column])), IsProjected = true }
            : stated with { IsProjected = false };
        datumColumns = [.. header.Columns.Except(named).Where(column => header.Labels[column].IsDatum)];
    }

    /// <summary>A warning, if the table hints at the Tokyo datum without saying so. Call it after the last row.</summary>
    /// <param name="note">A title or a note that mentions that datum.</param>
    public string? DatumWarning(string? note)
    {
        if (note is not null && ofHeader.Datum == Datum.Unstated)
        {
            return $"The note {UserText.Quote(note)} mentions the old Tokyo datum. If the positions are on it, add datum=tokyo.";
        }

        return unknownCode is null
            ? null
            : $"The column {UserText.Quote(columns.Header.Names[datumColumns[0]])} has the code {UserText.Escape(unknownCode, 40)}, " +
                "which was taken for WGS 84. If it means the old Tokyo datum, write 日本測地系 in its place.";
    }

    public Crs Of(TableRow row)
    {
        // A row with no position, such as a note under the list, has no datum either.
        if (datumColumns.Length == 0 || (ofHeader.Datum != Datum.Unstated && !ofHeader.IsProjected)
            || columns.All.All(column => row.Field(column).IsEmpty))
        {
            return ofHeader;
        }

        var remark = string.Join(' ', datumColumns.Select(column => TableHeader.ValueOf(row, column))).Trim();
        if (!byRemark.TryGetValue(remark, out var crs))
        {
            crs = Read(remark);
            if (byRemark.Count < MaxCachedRemarks)
            {
                byRemark[remark] = crs;
            }
        }

        return crs;
    }

    /// <summary>How to convert the table if it is projected. GDAL writes a WKT column, which comes before any other position.</summary>
    public string Conversion(Crs crs)
    {
        const string save = "Save it as CSV UTF-8, with the header in its first row. ";
        const string output = "-oo KEEP_GEOM_COLUMNS=NO -lco GEOMETRY=AS_WKT out.csv in.csv";
        string NameOf(int column) => PlainName().IsMatch(columns.Header.Names[column]) ? columns.Header.Names[column] : "COLUMN";

        if (columns.Angles is not var (north, east) || columns.Wkt >= 0)
        {
            var geometry = columns.Wkt >= 0 ? NameOf(columns.Wkt) : "WKT";
            return save + CoordinateCheck.Command(crs.Code, $"-oo \"GEOM_POSSIBLE_NAMES={geometry}\" {output}");
        }

        return $"{save}If {NameOf(north.First)} points east and not north, exchange the two names below. " + CoordinateCheck.Command(
            crs.Code, $"-oo \"X_POSSIBLE_NAMES={NameOf(east.First)}\" -oo \"Y_POSSIBLE_NAMES={NameOf(north.First)}\" {output}");
    }

    /// <summary>Matches a column name that is safe between double quotation marks in any shell.</summary>
    [GeneratedRegex(@"^[\w ()（）.\[\]-]{1,60}\z")]
    private static partial Regex PlainName();

    private Crs Read(string remark)
    {
        var crs = Crs.OfRemark(remark);
        if (ofHeader.IsProjected && remark.Length is 1 or 2 && remark.All(char.IsAsciiDigit))
        {
            return Crs.OfRemark($"{remark}系") with { IsProjected = true };
        }

        if (!crs.IsStated && remark.Any(char.IsLetterOrDigit))
        {
            unknownCode ??= remark;
        }

        return crs.IsStated ? crs with { IsProjected = crs.IsProjected || ofHeader.IsProjected } : ofHeader;
    }
}
