using JmaVil.Core.Places;

namespace JmaVil.Web.Http.Queries;

/// <summary>
/// What every CSV of places has around its answer's columns. Before them come the places' own columns, if they are kept.
/// After them come <c>name</c>, <c>problem</c>, <c>radiusKm</c>, and <c>warnings</c> if the reader of the places had any.
/// </summary>
internal sealed class PlaceCsv(PlaceList list)
{
    private readonly string warnings = string.Join(' ', list.Warnings);

    /// <summary>Whether rows start with the own columns. A table of points always gets its own back.</summary>
    public bool KeepsColumns { get; } = list.Options.KeepColumns || (list.IsTable && list.Options.PointsOnly);

    /// <param name="columns">The answer's columns. One whose name an own column has taken gets a suffix, as in <c>id_2</c>.</param>
    /// <param name="fixedColumns">How many of the first keep their names even so.</param>
    public List<string> Header(IEnumerable<string> columns, int fixedColumns = 0)
    {
        List<string> added = [.. columns, "name", "problem"];
        if (!list.Options.PointsOnly)
        {
            added.Add("radiusKm");
        }

        if (warnings.Length > 0)
        {
            added.Add("warnings");
        }

        if (!KeepsColumns)
        {
            return added;
        }

        List<string> header = [.. list.Columns.Names, .. added.Take(fixedColumns)];
        foreach (var name in added.Skip(fixedColumns))
        {
            var free = name;
            for (var number = 2; header.Contains(free); number++)
            {
                free = $"{name}_{number}";
            }

            header.Add(free);
        }

        return header;
    }

    /// <summary>Adds what comes before the answer's fields, for the place with that index.</summary>
    public CsvLine Start(CsvLine line, int place)
    {
        if (KeepsColumns)
        {
            var fields = list.Columns.Rows[place].Span.Split(OwnColumns.EndOfField);
            for (var column = 0; column < list.Columns.Names.Count; column++)
            {
                line.Add(fields.MoveNext() ? fields.Source[fields.Current] : []);
            }
        }

        return line;
    }

    /// <summary>Adds what comes after the answer's fields, for the place with that index.</summary>
    public void End(CsvLine line, int place)
    {
        line.Add(list.Places[place].Name).Add(list.Places[place].Problem);
        if (!list.Options.PointsOnly)
        {
            line.Add(list.Options.RadiusKm);
        }

        if (warnings.Length > 0)
        {
            line.Add(warnings);
        }
    }
}
