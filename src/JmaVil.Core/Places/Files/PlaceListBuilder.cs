using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>Collects what the readers find in one body, which may hold several files, and keeps it within the limits.</summary>
internal sealed class PlaceListBuilder(PlaceOptions options, ListSize size)
{
    /// <summary>The kind of the places of a CSV or a workbook.</summary>
    public const string Rows = "rows";

    private const int MaxWarnings = 20;

    /// <summary>A place, its shape and their lists, without its text and its vertices.</summary>
    private const int BytesPerPlace = 256;

    /// <summary>Merging keeps a set of all the segments of lines, which doubles as it grows.</summary>
    private const int BytesPerMergedVertex = 100;

    private readonly List<Place> places = [];
    private readonly List<WarningDetail> warnings = [];
    private readonly Crs givenCrs = options.Crs is null ? Crs.Unstated : Crs.Parse("crs", options.Crs);

    /// <summary>The index of the first place of each file.</summary>
    private readonly List<int> fileStarts = [];
    private string? lastFile;
    private int tableRows;
    private bool usedCrs;
    private bool assumedDegrees;

    public PlaceOptions Options => options;

    public int Count => places.Count;

    public ListSize Size => size;

    public GeometryCounter Parts { get; } = new(size);

    /// <summary>A reader sets a place's fields here before it adds the place.</summary>
    public OwnColumnsBuilder Columns { get; } = new(options, size);

    /// <summary>The own columns that hold positions, and so name no place.</summary>
    public HashSet<int> PositionColumns { get; } = [];

    /// <summary>The file that is being read, if the body has several.</summary>
    public string? File { get; set; }

    /// <summary>Whether a reader has met the <c>idProperty</c>.</summary>
    public bool HasIdProperty { get; set; }

    /// <summary>The files that have been read, with the places of each that <c>datum=tokyo</c> may move.</summary>
    public List<ShiftableFile> ShiftableFiles { get; } = [];

    public (string Read, IReadOnlyList<string> Others)? Sheets { get; set; }

    public (string? Time, string? Zone) Carried { get; set; }

    public bool HasListedTimes { get; set; }

    public Place this[int index]
    {
        get => places[index];
        set => places[index] = value;
    }

    /// <summary>Completes what a file says of its coordinate system with the <c>crs</c> parameter.</summary>
    public Crs WithGivenCrs(Crs stated)
    {
        if (!givenCrs.IsStated || stated.Projection is not null)
        {
            return stated;
        }

        var completed = stated.CompletedBy(givenCrs);
        usedCrs |= completed != stated;
        return completed;
    }

    /// <summary>Starts a sentence with the name of the file that is being read, if the body has several.</summary>
    public string InFile(string sentence) => File is null ? sentence : $"{UserText.Quote(File)}: {sentence}";

    /// <summary>Adds a warning, with the name of the file that is being read. The manual lists every reason and its values.</summary>
    public void Warn(string text, string reason, params ReadOnlySpan<(string Name, object? Value)> values)
    {
        if (warnings.Count < MaxWarnings)
        {
            warnings.Add(WarningDetail.Of(InFile(text), reason, [.. values, ("file", File)]));
        }
        else if (warnings.Count == MaxWarnings)
        {
            warnings.Add(WarningDetail.Of("There are more warnings. Send fewer files to see them.", "moreWarnings"));
        }
    }

    /// <summary>Warns of parameters that were sent in the body, as members of a list or as fields of a form.</summary>
    public void WarnOfIgnoredMembers(List<string> names) => Warn(
        $"These members of the body were ignored: {UserText.List(names)}. Give them in the URL's query.",
        "ignoredMembers", ("members", names));

    /// <param name="doubt">Why the coordinates might not be degrees.</param>
    /// <param name="label">The file's label, if it has one.</param>
    public void WarnOfAssumedDegrees(string doubt, string? label)
    {
        assumedDegrees = true;
        Warn($"{doubt}, but the coordinates are plainly degrees in Japan, and were read so.", "assumedDegrees", ("crs", label));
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

        size.Add(BytesPerPlace);
        size.AddLabel(id?.Length ?? 0);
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

        if (options.Merge)
        {
            size.Add(BytesPerMergedVertex * places.Sum(place => place.Shape?.Lines.Sum(line => (long)line.Length) ?? 0));
        }

        var isConverted = DatumShift.Apply(ShiftableFiles, this);
        return new PlaceList(places, options)
        {
            Columns = columns,
            NameColumn = nameColumn >= 0 ? columns.Names[nameColumn] : null,
            IsTable = tableRows > 0 && tableRows == places.Count,
            HasTable = tableRows > 0,
            Sheets = Sheets,
            AssumedDegrees = assumedDegrees,
            IsConverted = isConverted,
            UsedCrs = usedCrs,
            LacksIdProperty = options.IdProperty is not null && !HasIdProperty,
            LacksNameProperty = options.NameProperty is not null && asked < 0,
            WarningDetails = warnings,
            Carried = Carried,
            HasListedTimes = HasListedTimes,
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
                size.AddLabel(name.Length);
                places[i] = places[i] with { Name = name.ToString() };
                hasNamed = true;
            }
        }

        return hasNamed;
    }
}
