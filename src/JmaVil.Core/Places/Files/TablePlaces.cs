using JmaVil.Core.Places.CoordinateSystems;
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
        crs = new TableCrs(columns, list);
        warnings = new TableWarnings(columns);
        var check = new CoordinateCheck(crs.Conversion, list.Options.IsTokyoDatum) { TakesCrsParameter = true };
        layer = new LayerBuilder(list, PlaceListBuilder.Rows, check);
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

    private static bool IsTotalsRow(TableRow row) =>
        row.Field(0) is { Length: < 10 } label && ColumnNames.Plain(label.ToString()) is "合計" or "小計" or "総計" or "計" or "total" or "sum";

    private void Read(IEnumerable<TableRow> rows)
    {
        var before = list.Count;
        var isFenced = columns.Header.Titles.Any(row => row.IsFence);
        var isClosed = false;
        foreach (var row in rows.Skip(columns.Header.Rows))
        {
            if (isClosed)
            {
                list.Warn(
                    $"The text after the closing fence, from line {row.Line} on, was not read.", "textAfterFence", ("line", row.Line));
                break;
            }

            if (row.IsFence)
            {
                isClosed = isFenced;
                continue;
            }

            if (!columns.AreMetres || !columns.All.All(column => Metres.IsUnit(TableHeader.ValueOf(row, column))))
            {
                Add(row);
            }
        }

        if (list.Count == before)
        {
            throw ProblemException.InvalidBody(isSheet
                ? "The sheet has a header and no rows."
                : "The CSV has a header and no rows. With curl, write --data-binary, which keeps line breaks.").WithReason("noRows");
        }

        layer.StatesTokyo |= warnings.DatumNote is not null;
        layer.Finish();
        warnings.WarnIn(list, crs);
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
        layer.Check.Assume(crs.Of(row, layer.DatumCodes));
        Place place;
        try
        {
            place = PlaceIn(row);
        }
        catch (ProblemException problem) when (LayerBuilder.AffectsOnePlace(problem))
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

        layer.Add(place, id, Where(row), row.Line);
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
            var shape = Wkb.IsHex(geometry)
                ? Wkb.Parse(geometry, list.Parts, layer.Check)
                : Wkt.Parse(geometry.ToString(), list.Parts, layer.Check);
            return Place.Of("", shape);
        }

        if (columns.Angles is var (lat, lon) && !(row.Field(lat.First).IsEmpty && row.Field(lon.First).IsEmpty))
        {
            var expectsMetres = columns.AreMetres || (list.Options.Crs is not null && layer.Check.Crs.IsProjected);
            return PointAt(expectsMetres ? ReadMetres(row, lat, lon) : (lat.Read(row), lon.Read(row)));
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

    /// <summary>In a plane rectangular zone X is the northing, as surveyors write it. In every other system it is the easting.</summary>
    private (decimal Northing, decimal Easting) ReadMetres(TableRow row, AngleColumns first, AngleColumns second)
    {
        // Sums of metres, unlike sums of degrees, would pass for a position.
        if (IsTotalsRow(row))
        {
            throw ProblemException.InvalidBody("It is a row of totals.");
        }

        var isPlaneZone = layer.Check.Crs.Projection is TransverseMercator { IsPlaneZone: true };
        if (columns.AreXAndY && !isPlaneZone)
        {
            return (second.ReadMetres(row), first.ReadMetres(row));
        }

        if (columns.AreXAndY)
        {
            warnings.SurveyZone ??= layer.Check.Crs;
        }

        return (first.ReadMetres(row), second.ReadMetres(row));
    }

    /// <summary>Under a projected label the numbers are kept as they are, until <see cref="ProjectedPlaces"/> converts them.</summary>
    private Place PointAt((decimal North, decimal East) numbers) =>
        new("", layer.Check.Crs.IsProjected ? new Position(numbers.North, numbers.East) : Position.Create(numbers.North, numbers.East));

    private string Where(TableRow row) => $"{(isSheet ? "Row" : "Line")} {row.Line}";

    private void Widen(int width)
    {
        header = [.. header, .. Enumerable.Repeat("", width - header.Length)];
        ownColumns = list.Columns.ColumnsOf(header);
    }
}
