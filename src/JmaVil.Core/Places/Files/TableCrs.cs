using System.Text.RegularExpressions;
using JmaVil.Core.Places.CoordinateSystems;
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
    private readonly PlaceListBuilder list;

    public TableCrs(PositionColumns columns, PlaceListBuilder list)
    {
        this.columns = columns;
        this.list = list;
        var header = columns.Header;
        var named = columns.All.Where(column => column < header.Names.Length).ToList();
        var statements = named.ConvertAll(header.CrsOf);
        var stated = statements.Find(crs => crs.Datum != Datum.Unstated) ?? Crs.Unstated;
        if (columns.AreMetres)
        {
            var zone = statements.Find(crs => crs.Projection is not null) ?? Crs.Unstated;
            var name = string.Join(", ", named.Select(column => header.Names[column]));
            ofHeader = stated.CompletedBy(zone) with { Name = name, IsProjected = true };
        }
        else
        {
            ofHeader = stated with { IsProjected = false, Projection = null };
        }

        datumColumns = [.. header.Columns.Except(named).Where(column => header.Labels[column].IsDatum)];
    }

    /// <summary>Whether the header names a datum, which then counts for more than a note does.</summary>
    public bool HeaderStatesDatum => ofHeader.Datum != Datum.Unstated;

    /// <summary>A row's system: what its own fields say, completed by the header, and then by the <c>crs</c> parameter.</summary>
    /// <param name="row">The row.</param>
    /// <param name="unknown">Collects the fields that name no datum.</param>
    public Crs Of(TableRow row, DatumCodes unknown)
    {
        // A row with no position, such as a note under the list, has no datum either.
        var usesFields = datumColumns.Length > 0 && (!HeaderStatesDatum || ofHeader.IsProjected || list.Options.Crs is not null)
            && !columns.All.All(column => row.Field(column).IsEmpty);
        var remark = usesFields ? string.Join(' ', datumColumns.Select(column => FieldOf(row, column))).Trim() : "";
        if (byRemark.TryGetValue(remark, out var crs))
        {
            return crs;
        }

        var stated = Crs.OfRemark(remark).CompletedBy(ofHeader);
        if (usesFields && stated.Datum == Datum.Unstated)
        {
            Array.ForEach(datumColumns, column => unknown.Add(columns.Header.Names[column], FieldOf(row, column)));
        }

        crs = list.WithGivenCrs(stated);
        if (byRemark.Count < MaxCachedRemarks)
        {
            byRemark[remark] = crs;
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

    /// <summary>A bare number under a name such as 系番号 is a zone, if the table is in metres.</summary>
    private string FieldOf(TableRow row, int column)
    {
        var field = TableHeader.ValueOf(row, column);
        var isZone = ofHeader.IsProjected && columns.Header.Labels[column].IsZone && field.Length is 1 or 2 && field.All(char.IsAsciiDigit);
        return isZone ? $"{field}系" : field;
    }
}
