namespace JmaVil.Core.Places.Files;

/// <summary>Collects what the readers find in one body, which may hold several files, and keeps it within the limits.</summary>
internal sealed class PlaceListBuilder(PlaceOptions options)
{
    /// <summary>The kind of the places of a CSV or a workbook.</summary>
    public const string Rows = "rows";

    private const int MaxWarnings = 20;

    private readonly List<Place> places = [];
    private readonly List<string> warnings = [];

    /// <summary>The index of the first place of each file.</summary>
    private readonly List<int> fileStarts = [];
    private string? lastFile;
    private int tableRows;

    public PlaceOptions Options => options;

    public int Count => places.Count;

    public GeometryCounter Parts { get; } = new();

    /// <summary>A reader sets a place's fields here before it adds the place.</summary>
    public OwnColumnsBuilder Columns { get; } = new(options);

    /// <summary>The own columns that hold positions, and so name no place.</summary>
    public HashSet<int> PositionColumns { get; } = [];

    /// <summary>The file that is being read, if the body has several.</summary>
    public string? File { get; set; }

    /// <summary>Whether a reader has met the <c>idProperty</c>.</summary>
    public bool HasIdProperty { get; set; }

    public bool AssumedDegrees { get; set; }

    /// <summary>How many places were moved from the Tokyo datum.</summary>
    public int Converted { get; set; }

    public (string Read, IReadOnlyList<string> Others)? Sheets { get; set; }

    public (string? Time, string? Zone) Carried { get; set; }

    /// <summary>Starts a sentence with the name of the file that is being read, if the body has several.</summary>
    public string InFile(string sentence) => File is null ? sentence : $"{UserText.Quote(File)}: {sentence}";

    public void Warn(string warning)
    {
        if (warnings.Count <= MaxWarnings)
        {
            warnings.Add(warnings.Count < MaxWarnings ? InFile(warning) : "There are more warnings. Send fewer files to see them.");
        }
    }

    /// <param name="place">The place. Its id is set here.</param>
    /// <param name="id">The id that its file gives it, if any.</param>
    /// <param name="kind">What the file calls its places, for the error at the limit.</param>
    public void Add(Place place, string? id, string kind)
    {
        if (places.Count == PlaceLimits.Places)
        {
            throw PlaceLimits.TooManyPlaces(kind);
        }

        if (places.Count == 0 || !ReferenceEquals(File, lastFile))
        {
            fileStarts.Add(places.Count);
            lastFile = File;
        }

        places.Add(place with { Id = id ?? $"{places.Count}", HasOwnId = id is not null });
        tableRows += kind == Rows ? 1 : 0;
        Columns.EndRow();
    }

    public PlaceList Build()
    {
        var columns = Columns.Build();
        var asked = ColumnNames.Find(columns.Names, options.NameProperty);
        var nameColumn = asked >= 0 ? asked : NameColumn.Choose(columns, PositionColumns);
        foreach (var (first, end) in fileStarts.Zip(fileStarts.Skip(1).Append(places.Count)))
        {
            // The files of a zip may each call their names something else.
            if (!TryName(columns, nameColumn, first, end) && fileStarts.Count > 1)
            {
                var own = columns with { Rows = [.. columns.Rows.Take(first..end)] };
                TryName(columns, NameColumn.Choose(own, PositionColumns), first, end);
            }
        }

        if (Converted > 0)
        {
            Warn($"{Converted:N0} of the places were moved from the Tokyo datum. " +
                "That is good to about 10 m on the main islands, but may be hundreds of metres off on remote ones.");
        }

        return new PlaceList(places, options)
        {
            Columns = columns,
            NameColumn = nameColumn >= 0 ? columns.Names[nameColumn] : null,
            IsTable = tableRows > 0 && tableRows == places.Count,
            HasTable = tableRows > 0,
            Sheets = Sheets,
            AssumedDegrees = AssumedDegrees,
            IsConverted = Converted > 0,
            LacksIdProperty = options.IdProperty is not null && !HasIdProperty,
            LacksNameProperty = options.NameProperty is not null && asked < 0,
            Warnings = warnings,
            Carried = Carried,
        };
    }

    /// <summary>Names some places from a column, which may be -1. False if it names none of them.</summary>
    private bool TryName(OwnColumns columns, int column, int first, int end)
    {
        var hasNamed = false;
        for (var i = first; column >= 0 && i < end; i++)
        {
            if (columns.Field(i, column).Trim() is { IsEmpty: false } name)
            {
                places[i] = places[i] with { Name = name.ToString() };
                hasNamed = true;
            }
        }

        return hasNamed;
    }
}
