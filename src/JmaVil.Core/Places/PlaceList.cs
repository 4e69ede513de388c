namespace JmaVil.Core.Places;

/// <summary>The parameters that say how places are read and turned into cells.</summary>
/// <remarks>A watch stores them as JSON, so a new member's default must read a list as the releases without it did.</remarks>
internal sealed record PlaceOptions(
    string? IdProperty = null, string? LatColumn = null, string? LonColumn = null, double? RadiusKm = null, CoverRule? Cover = null,
    bool Merge = false, bool PointsOnly = false, string? NameProperty = null, string? Sheet = null, bool KeepColumns = false,
    bool IsTokyoDatum = false)
{
    public const int CurrentReaderVersion = 1;

    /// <summary>The coordinate system of a table, or of a file that names none.</summary>
    public string? Crs { get; init; }

    /// <summary>An own column that will be asked for. It is kept whole, even where long fields and rare properties are dropped.</summary>
    public string? WantedColumn { get; init; }

    /// <summary>
    /// Which rules choose among sheets and files. A watch stored by release 1.2 or earlier has 0, and so keeps the places that it had:
    /// a hidden sheet ranks like any other, and a table with only WKB has no positions.
    /// </summary>
    public int ReaderVersion { get; init; }
}

/// <summary>The places of a request, in the order given.</summary>
internal sealed class PlaceList(IReadOnlyList<Place> given, PlaceOptions options)
{
    public IReadOnlyList<Place> Places { get; } =
        options.Merge ? [Place.Of("merged", Shape.Merging(given.Select(place => ShapeOf(place, options))))] : given;

    /// <summary>The ids of the places that a merged place leaves out, because they have no position.</summary>
    public IReadOnlyList<string> LeftOut { get; } =
        [.. given.Where(place => options.Merge && !place.HasPosition).Select(place => place.Id)];

    public PlaceOptions Options => options;

    /// <summary>The own columns of the places as given, before any merging.</summary>
    public OwnColumns Columns { get; init; } = OwnColumns.None;

    /// <summary>The own column that gave the places their names.</summary>
    public string? NameColumn { get; init; }

    /// <summary>Whether the places are rows of a CSV or a workbook, whose own columns hold the positions.</summary>
    public bool IsTable { get; init; }

    /// <summary>Whether any of the places are rows of a CSV or a workbook.</summary>
    public bool HasTable { get; init; }

    /// <summary>For a workbook, the sheet that was read and the others that have positions.</summary>
    public (string Read, IReadOnlyList<string> Others)? Sheets { get; init; }

    /// <summary>Whether coordinates were read as degrees although their file does not say so.</summary>
    public bool AssumedDegrees { get; init; }

    /// <summary>Whether any place was moved from the Tokyo datum.</summary>
    public bool IsConverted { get; init; }

    /// <summary>Whether <see cref="PlaceOptions.Crs"/> applied to any file.</summary>
    public bool UsedCrs { get; init; }

    /// <summary>Whether an <c>idProperty</c> was asked for that no place has.</summary>
    public bool LacksIdProperty { get; init; }

    /// <summary>Whether a <c>nameProperty</c> was asked for that no place has.</summary>
    public bool LacksNameProperty { get; init; }

    /// <summary>What the reader left out, or had to assume.</summary>
    public IReadOnlyList<WarningDetail> WarningDetails { get; init; } = [];

    /// <summary>The texts of <see cref="WarningDetails"/>.</summary>
    public IReadOnlyList<string> Warnings => [.. WarningDetails.Select(warning => warning.Text)];

    /// <summary>The <c>time</c> and <c>tz</c> that a list of points carries.</summary>
    public (string? Time, string? Zone) Carried { get; init; }

    /// <summary>Whether any point of a JSON list has a <c>time</c> of its own.</summary>
    public bool HasListedTimes { get; init; }

    /// <summary>Whether any place is under the rules that <c>cover</c> chooses between.</summary>
    public bool HasAreas =>
        options.RadiusKm is null && Places.Any(place => place.Mesh is not null || place.Shape is { Points: [], Lines: [] });

    /// <summary>Each place's number in one of its own columns; null where that is blank.</summary>
    /// <param name="parameter">The parameter that names the column, for errors.</param>
    /// <param name="name">The column's name.</param>
    public double?[] ValuesOf(string parameter, string name) =>
    [
        .. TextsOf(parameter, name).Zip(Places, (text, place) => text is null
            ? (double?)null
            : Numbers.ParseValue($"For the place {UserText.Quote(place.Name)}, {parameter}", UserText.Narrow(text))),
    ];

    /// <summary>Each place's text in one of its own columns, trimmed; null where that is blank.</summary>
    /// <remarks>A workbook's date is <c>2024-04-16</c>, or <c>2024-04-16 00:00:00</c> if it has or shows a time of day.</remarks>
    /// <param name="parameter">The parameter that names the column, for errors.</param>
    /// <param name="name">The column's name.</param>
    public string?[] TextsOf(string parameter, string name)
    {
        var column = ColumnNames.Find(Columns.Names, name);
        if (options.Merge || column < 0)
        {
            var remedy = options.Merge ? "A merged place has no columns, so leave out merge."
                : Columns.Names.Count == 0 ? "The places have no properties."
                : $"Use one of {UserText.List(Columns.Names)}.";
            throw ProblemException.InvalidParameter($"{parameter} is {UserText.Quote(name)}, which no place has. {remedy}");
        }

        return [.. Places.Select((_, index) => Columns.Field(index, column).Trim() is { IsEmpty: false } field ? field.ToString() : null)];
    }

    public static Shape ShapeOf(Place place, PlaceOptions options) => place switch
    {
        { Mesh: { } mesh } when options.RadiusKm is null => Shape.Of(mesh.Box),
        { Point: { } point } => new Shape { Points = [point] },
        _ => place.Shape ?? new Shape(),
    };
}
