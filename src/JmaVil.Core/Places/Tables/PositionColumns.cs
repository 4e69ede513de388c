using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Tables;

/// <summary>Which columns of a table hold its places. Those that are absent are -1 or null.</summary>
internal sealed record PositionColumns(TableHeader Header)
{
    private const int MaxTitleRows = 100;

    /// <summary>How much of a table is looked at to find its header.</summary>
    public const int MaxHeadRows = 300;
    public const int HeadCharacters = 256 * 1024;

    public (AngleColumns Lat, AngleColumns Lon)? Angles { get; init; }

    public PairColumn? Pair { get; init; }

    public int Mesh { get; init; } = -1;

    public int Wkt { get; init; } = -1;

    /// <summary>Whether the two columns of <see cref="Angles"/> hold a northing and an easting, and not degrees.</summary>
    public bool AreMetres { get; init; }

    /// <summary>Whether those columns are named X and Y, in that order, so that the projection decides which is the northing.</summary>
    public bool AreXAndY { get; init; }

    public IEnumerable<int> All =>
        new[] { Pair?.Column ?? -1, Mesh, Wkt }.Concat(Angles?.Lat.All ?? []).Concat(Angles?.Lon.All ?? []).Where(column => column >= 0);

    /// <summary>The first rows of a table, to find its header in.</summary>
    public static List<TableRow> HeadOf(IEnumerable<TableRow> rows)
    {
        var head = new List<TableRow>();
        var characters = 0;
        foreach (var row in rows)
        {
            head.Add(row.Copy());
            characters += row.Characters;
            if (head.Count == MaxHeadRows || characters > HeadCharacters)
            {
                break;
            }
        }

        return head;
    }

    /// <summary>Finds the first row that names the columns of a position. Failing that, it also examines the values.</summary>
    /// <param name="heads">The first rows of one table, in each headIndex in which it may be read.</param>
    /// <param name="options">The user's choice of columns.</param>
    /// <returns>The columns, and the index of the head that has them; null if none has.</returns>
    public static (PositionColumns Columns, int Head)? Find(IReadOnlyList<List<TableRow>> heads, PlaceOptions options)
    {
        var rows = heads
            .SelectMany((head, headIndex) => head.Take(MaxTitleRows + 1).Select((row, index) => (Row: row, Index: index, Head: headIndex)))
            .Where(each => each.Row.Filled <= PlaceLimits.Columns).OrderBy(each => each.Row.Line).ThenByDescending(each => each.Row.Count)
            .Select(each => (Finder: new Lazy<ColumnFinder>(() => new(new TableHeader(heads[each.Head], each.Index), options)), each.Head))
            .ToList();
        Func<ColumnFinder, PositionColumns?>[] searches = [finder => finder.ByPlainNames(), finder => finder.ByNamesAndValues()];
        foreach (var search in searches)
        {
            foreach (var (finder, headIndex) in rows)
            {
                if (search(finder.Value) is { } found)
                {
                    return (found, headIndex);
                }
            }
        }

        return null;
    }

    /// <summary>The error for a table in which <see cref="Find"/> found nothing.</summary>
    /// <param name="subject">The start of a sentence, up to "has no header".</param>
    /// <param name="rows">Its first rows.</param>
    /// <param name="options">The user's choice of columns.</param>
    public static ProblemException NotFound(string subject, IEnumerable<TableRow> rows, PlaceOptions options)
    {
        var widest = rows.MaxBy(row => row.Filled > PlaceLimits.Columns ? row.Filled : row.ToArray().Count(name => name.Length > 0));
        if (widest?.Filled > PlaceLimits.Columns)
        {
            return PlaceLimits.Exceeded(
                $"{PlaceLimits.Columns:N0} columns", "Delete some. With curl, write --data-binary, which keeps line breaks.");
        }

        var names = widest?.ToArray() ?? [];
        var wanted = (options.LatColumn ?? options.LonColumn) is null
            ? "lat and lon, 緯度 and 経度, mesh or WKT"
            : $"{UserText.Quote(options.LatColumn ?? "lat")} and {UserText.Quote(options.LonColumn ?? "lon")}";
        return ProblemException.InvalidBody(
            $"{subject} has no header with {wanted}. It has {UserText.List(names)}. Name your columns with latColumn and lonColumn. " +
            "Addresses must be geocoded beforehand. To send a file with curl, write --data-binary @FILE.")
            .WithReason("noPositionColumns", ("columns", names.Take(50).Select(name => UserText.Escape(name, 60)).ToList()));
    }
}
