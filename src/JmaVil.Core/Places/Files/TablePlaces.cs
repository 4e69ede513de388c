using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads the rows of a CSV or a sheet as places.</summary>
internal sealed class TablePlaces
{
    private readonly PositionColumns columns;
    private readonly PlaceListBuilder list;
    private readonly LayerBuilder layer;
    private readonly TableCrs crs;
    private readonly TableWarnings warnings;
    private readonly bool isSheet;
    private readonly int namedId;
    private readonly int ownId;
    private string[] header;
    private int[] ownColumns;

    private TablePlaces(PositionColumns columns, PlaceListBuilder list, bool isSheet)
    {
        this.columns = columns;
        this.list = list;
        this.isSheet = isSheet;
        crs = new TableCrs(columns);
        warnings = new TableWarnings(columns);
        layer = new LayerBuilder(list, PlaceListBuilder.Rows, new CoordinateCheck(crs.Conversion, list.Options.IsTokyoDatum));
        header = columns.Header.Names;
        ownColumns = [];
        Widen(Math.Max(header.Length, columns.All.Max() + 1));
        namedId = ColumnNames.Find(header, list.Options.IdProperty);
        ownId = ColumnNames.Find(header, "id");
        list.HasIdProperty |= namedId >= 0;
        list.PositionColumns.UnionWith(columns.All.Select(column => ownColumns[column]));
    }

    public static void ReadCsv(ReadOnlyMemory<byte> text, PlaceListBuilder list)
    {
        const string separators = ",\t;";

        // A character of Japanese takes three bytes in UTF-8.
        var start = text[..Math.Min(text.Length, 3 * PositionColumns.HeadCharacters)];
        var heads = separators.Select(separator => PositionColumns.HeadOf(CsvText.Rows(start, separator))).ToList();
        var (columns, separator) = PositionColumns.Find(heads, list.Options)
            ?? throw PositionColumns.NotFound("The body is not JSON, and as CSV it", heads.SelectMany(head => head), list.Options);
        new TablePlaces(columns, list, isSheet: false).Read(CsvText.Rows(text, separators[separator]));
    }

    public static void ReadSheet(IEnumerable<TableRow> rows, PositionColumns columns, PlaceListBuilder list) =>
        new TablePlaces(columns, list, isSheet: true).Read(rows);

    private void Read(IEnumerable<TableRow> rows)
    {
        var before = list.Count;
        var isFenced = columns.Header.Titles.Any(row => row.IsFence);
        var isClosed = false;
        foreach (var row in rows.Skip(columns.Header.Rows))
        {
            if (isClosed)
            {
                list.Warn($"The text after the closing fence, from line {row.Line} on, was not read.");
                break;
            }

            if (row.IsFence)
            {
                isClosed = isFenced;
                continue;
            }

            Add(row);
        }

        if (list.Count == before)
        {
            throw ProblemException.InvalidBody(isSheet
                ? "The sheet has a header and no rows."
                : "The CSV has a header and no rows. With curl, write --data-binary, which keeps line breaks.").WithReason("noRows");
        }

        layer.Finish();
        foreach (var warning in warnings.Warnings())
        {
            list.Warn(warning);
        }

        if (crs.DatumWarning(warnings.DatumNote) is { } datumWarning && !list.Options.IsTokyoDatum)
        {
            list.Warn(datumWarning);
        }
    }

    private void Add(TableRow row)
    {
        // In a sheet, a cell beyond the header is a note. In a CSV it means that the fields have slipped.
        if (isSheet && row.Filled > header.Length)
        {
            Widen(row.Filled);
        }

        for (var column = 0; column < Math.Min(header.Length, row.Count); column++)
        {
            list.Columns.Set(ownColumns[column], row[column]);
        }

        var id = row.Field(row.Field(namedId).IsEmpty ? ownId : namedId) is { IsEmpty: false } given ? given.ToString() : null;
        layer.Check.Label(crs.Of(row));
        Place place;
        try
        {
            place = PlaceIn(row);
        }
        catch (ProblemException problem) when (layer.AffectsOnePlace(problem))
        {
            var value = UserText.Escape(string.Join(", ", columns.All.Select(column => TableHeader.ValueOf(row, column))), 60);
            layer.AddUnreadable(problem.WithDetail(problem.Message, ("value", value)), id, Where(row), row.Line);
            warnings.Add(row, place: null);
            return;
        }

        warnings.Add(row, place);
        if (place.Shape is not null && list.Options.PointsOnly)
        {
            throw LayerBuilder.NotAPoint($"{Where(row)}: {UserText.Quote(TableHeader.ValueOf(row, columns.Wkt))} is not a single point");
        }

        layer.Add(place, id);
    }

    private Place PlaceIn(TableRow row)
    {
        if (row.Filled > header.Length)
        {
            throw ProblemException.InvalidBody(
                $"it has {row.Filled} fields, and the header has {header.Length}. " +
                "Put quotation marks around a field that holds the separator.");
        }

        if (row.Field(columns.Wkt) is { IsEmpty: false } geometry)
        {
            return Place.Of("", Wkt.Parse(geometry.ToString(), list.Parts, layer.Check));
        }

        if (columns.Angles is var (lat, lon) && !(row.Field(lat.First).IsEmpty && row.Field(lon.First).IsEmpty))
        {
            return PointAt((lat.Read(row), lon.Read(row)));
        }

        if (columns.Pair is { } pair && !row.Field(pair.Column).IsEmpty)
        {
            return PointAt(pair.Read(row));
        }

        // pandas writes whole numbers with a point if their column has a gap.
        return row.Field(columns.Mesh) is { IsEmpty: false } code
            ? Place.Of("", MeshCode.Parse(code[..^(code.EndsWith(".0") ? 2 : 0)].ToString()))
            : new Place("", Point: null);
    }

    private Place PointAt((decimal Latitude, decimal Longitude) angles)
    {
        // In a table labelled as projected, a row with only one angle in range is a typing error, and says nothing of the label.
        if (layer.Check.Crs.IsProjected && (Math.Abs(angles.Latitude) <= 90) == (Math.Abs(angles.Longitude) <= 180))
        {
            layer.Check.Vertex((double)angles.Longitude, (double)angles.Latitude, "The row");
        }

        return new Place("", Position.Create(angles.Latitude, angles.Longitude));
    }

    private string Where(TableRow row) => $"{(isSheet ? "Row" : "Line")} {row.Line}";

    private void Widen(int width)
    {
        header = [.. header, .. Enumerable.Repeat("", width - header.Length)];
        ownColumns = list.Columns.ColumnsOf(header);
    }
}
