using JmaVil.Core.Places;

namespace JmaVil.Web.Http.Tables;

/// <summary>
/// Adds what every table of places has around its answer's columns. Before them come the places' own columns, if they are kept.
/// After them come <c>name</c>, <c>problem</c> and <c>radiusKm</c>.
/// </summary>
internal static class PlaceTable
{
    /// <summary>Whether rows start with the places' own columns. A table of points always gets its own back.</summary>
    public static bool KeepsOwnColumns(PlaceList list) => list.Options.KeepColumns || (list.IsTable && list.Options.PointsOnly);

    /// <param name="list">The places.</param>
    /// <param name="name">The file's name, without the extension.</param>
    /// <param name="answer">The answer's columns. One whose name an own column has taken gets a suffix, as in <c>id_2</c>.</param>
    /// <param name="rows">The rows, of which a place may have several.</param>
    /// <param name="placeOf">Gives the index of a row's place in the list.</param>
    /// <param name="fixedColumns">How many of the answer's first columns never get a suffix.</param>
    /// <param name="problemOf">Gives a row's problem, where that may be another than its place's.</param>
    /// <param name="last">Columns that only some answers have. They come after all others, so that none of those moves.</param>
    public static Table Of<TRow>(
        PlaceList list, string name, Columns<TRow> answer, IEnumerable<TRow> rows, Func<TRow, int> placeOf, int fixedColumns = 0,
        Func<TRow, string?>? problemOf = null, Columns<TRow>? last = null)
    {
        var closing = new Columns<TRow>
        {
            { "name", row => list.Places[placeOf(row)].Name },
            { "problem", problemOf ?? (row => list.Places[placeOf(row)].Problem) },
        };
        if (!list.Options.PointsOnly || list.Options.RadiusKm is not null)
        {
            closing.Add("radiusKm", _ => list.Options.RadiusKm);
        }

        var keepsOwn = KeepsOwnColumns(list);
        var columns = keepsOwn ? OwnColumnsOf(list.Columns, placeOf) : [];
        foreach (var (index, column) in answer.Concat(closing).Concat(last ?? []).Index())
        {
            columns.Add(keepsOwn && index >= fixedColumns ? column with { Name = columns.FreeName(column.Name) } : column);
        }

        return new Table<TRow>(name, columns, rows);
    }

    private static Columns<TRow> OwnColumnsOf<TRow>(OwnColumns own, Func<TRow, int> placeOf)
    {
        // Cells are written from left to right, so each column reads on from the last. To find each field anew would be quadratic.
        var unread = ReadOnlyMemory<char>.Empty;
        var columns = new Columns<TRow>();
        foreach (var (index, name) in own.Names.Index())
        {
            columns.Add(new Column<TRow>(name, (row, writer) =>
            {
                var fields = index == 0 ? own.Rows[placeOf(row)] : unread;
                var end = fields.Span.IndexOf(OwnColumns.EndOfField);
                writer.WriteUserCell(end < 0 ? fields.Span : fields.Span[..end]);
                unread = end < 0 ? ReadOnlyMemory<char>.Empty : fields[(end + 1)..];
            }));
        }

        return columns;
    }
}
