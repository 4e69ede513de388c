using System.Text.RegularExpressions;
using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Tables;

/// <summary>Looks for the columns of a position under one row. Where two could be meant, it throws an error that names both.</summary>
internal sealed partial class ColumnFinder(TableHeader header, PlaceOptions options)
{
    private bool IsChosen => (options.LatColumn ?? options.LonColumn) is not null;

    /// <summary>Finds the columns that the user named, and those whose names leave no doubt, such as 緯度 and <c>mesh</c>.</summary>
    public PositionColumns? ByPlainNames()
    {
        var found = new PositionColumns(header)
        {
            Angles = AnglesAmong(Plain(Axes.Latitude, options.LatColumn), Plain(Axes.Longitude, options.LonColumn)),
            Mesh = Array.FindIndex(header.Labels, label => label.IsMesh),
            Wkt = Array.FindIndex(header.Labels, label => label.IsWkt),
        };
        if (found.Angles is null)
        {
            return !IsChosen && found.All.Any() ? found : null;
        }

        // In a table with both, the coordinates only place a label on the WKT's shape. So the WKT wins, unless points were asked for.
        return options.PointsOnly || IsChosen ? found with { Wkt = -1 } : found;
    }

    /// <summary>Finds columns such as <c>stop_lat</c>, X and Y, or one of pairs, if their values look like positions.</summary>
    public PositionColumns? ByNamesAndValues()
    {
        // A title or a note is narrower than the rows below it.
        if (2 * header.Names.Count(name => name.Length > 0) <= (header.Samples.FirstOrDefault()?.ToArray().Count(HasLetters) ?? 0)
            || (header.Names.Count(name => name.Length > 0) == 1 && header.Samples.Any(row => row.Filled > 2)))
        {
            return null;
        }

        if (AnglesAmong(Likely(Axes.Latitude, options.LatColumn), Likely(Axes.Longitude, options.LonColumn)) is { } angles)
        {
            return new PositionColumns(header) { Angles = angles };
        }

        if (IsChosen)
        {
            var column = ColumnNames.Find(header.Names, options.LatColumn ?? options.LonColumn);
            var isOneName = (options.LatColumn ?? options.LonColumn) == (options.LonColumn ?? options.LatColumn);
            return isOneName && column >= 0 ? PairAmong([column]) : null;
        }

        var named = header.Columns.Where(column => HasLetters(header.Names[column]) && !WktStart().IsMatch(header.Names[column])).ToList();
        var wkt = named.FirstOrDefault(column => header.ValuesOf(column) is [var first, ..] && WktStart().IsMatch(first), -1);
        return wkt >= 0
            ? new PositionColumns(header) { Wkt = wkt }
            : PairAmong(named) ?? XAndY() ?? NorthingAndEasting() ?? WkbAmong(named);
    }

    private static bool HasLetters(string text) => text.Any(char.IsLetter);

    [GeneratedRegex("""^"?(SRID=[0-9]+;)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION) ?[ZM]{0,2} ?\(""", RegexOptions.IgnoreCase)]
    private static partial Regex WktStart();

    /// <summary>A byte order, a geometry type with PostGIS's or ISO's flags, and at least one position, in hexadecimal.</summary>
    [GeneratedRegex(@"^(\\x|0x)?(01[0-9A-F]{4}00[02468ACE]0|00[02468ACE]000[0-9A-F]{4})[0-9A-F]{32}", RegexOptions.IgnoreCase)]
    private static partial Regex WkbStart();

    private PositionColumns? WkbAmong(List<int> columns)
    {
        var found = columns.FindAll(column =>
            !WkbStart().IsMatch(header.Names[column]) && header.ValuesOf(column) is [var first, ..] && WkbStart().IsMatch(first));
        return found.Count > 0 && options.ReaderVersion > 0 ? new PositionColumns(header) { Wkt = found[0] } : null;
    }

    /// <summary>The column that the user chose for an axis, or else those whose names are that axis's, up to a remark.</summary>
    private List<int> Plain(Axes axis, string? chosen)
    {
        if (chosen is not null)
        {
            var index = ColumnNames.Find(header.Names, chosen);
            return [.. header.Columns.Where(column => column == index)];
        }

        return [.. header.Columns.Where(column =>
            header.Labels[column] is { IsPlainAxis: true, Part: AnglePart.Whole or AnglePart.Degrees } label && label.Axes.HasFlag(axis)
            && (label.Axes == axis || new ColumnLabel(header.Names[column].Split('(', '（', '[', '【')[0]).Axes == axis))];
    }

    private List<int> Likely(Axes axis, string? chosen)
    {
        var plain = Plain(axis, chosen);
        if (plain.Count > 0 || chosen is not null)
        {
            return plain;
        }

        var mentioned = header.Columns.Where(column => header.Labels[column].Axes == axis).ToList();
        var numeric = mentioned.FindAll(column => Median(column) is not double.NaN);
        var inJapan = numeric.FindAll(column => IsInJapan(axis, column));
        if (inJapan.Count > 0)
        {
            return inJapan;
        }

        return numeric.Count > 0 ? numeric : mentioned.FindAll(column => header.ValuesOf(column).Count == 0);
    }

    private (AngleColumns Lat, AngleColumns Lon)? AnglesAmong(List<int> latitudes, List<int> longitudes) =>
        latitudes.Count == 0 || longitudes.Count == 0 || latitudes.SequenceEqual(longitudes)
            ? null
            : (Only(latitudes, "lat"), Only(longitudes, "lon"));

    /// <summary>Picks an axis's one angle. Columns of minutes and seconds are its parts, and the Tokyo datum is the last choice.</summary>
    private AngleColumns Only(List<int> candidates, string axis)
    {
        var angles = new List<AngleColumns>();
        foreach (var column in candidates.Where(column => !angles.Exists(angle => angle.All.Contains(column))))
        {
            angles.Add(new AngleColumns(header, column));
        }

        if (angles.Exists(angle => header.CrsOf(angle.First).Datum != Datum.Tokyo))
        {
            angles.RemoveAll(angle => header.CrsOf(angle.First).Datum == Datum.Tokyo);
        }

        return angles is [var only] ? only : throw Ambiguous(angles.Select(angle => angle.First), axis, $"{axis}Column");
    }

    private PositionColumns? PairAmong(List<int> columns) => columns.Select(column => PairColumn.Find(header, column)).OfType<PairColumn>()
        .ToList() switch
    {
        [] => null,
        [var only] => new PositionColumns(header) { Pair = only },
        var several => throw Ambiguous(several.Select(pair => pair.Column), "the position", "latColumn"),
    };

    /// <summary>Surveyors in Japan call the north X, and GIS programs call it Y, so only the values can tell.</summary>
    private PositionColumns? XAndY()
    {
        var xs = header.Columns.Where(column => header.Labels[column].IsX).ToList();
        var ys = header.Columns.Where(column => header.Labels[column].IsY).ToList();
        var latitudes = xs.Union(ys).Where(column => IsInJapan(Axes.Latitude, column)).ToList();
        var longitudes = xs.Union(ys).Where(column => IsInJapan(Axes.Longitude, column)).ToList();
        if (AnglesAmong(latitudes, longitudes) is { } angles)
        {
            return new PositionColumns(header) { Angles = angles };
        }

        if (xs is not [var x, ..] || ys is not [var y, ..] || x == y)
        {
            return null;
        }

        // Small numbers are metres only if the user says so. A column with no numbers makes the sum NaN.
        var size = Math.Abs(Median(x)) + Math.Abs(Median(y));
        return size > 360 || (size >= 0 && options.Crs is not null) ? InMetres(x, y) with { AreXAndY = true } : null;
    }

    private PositionColumns? NorthingAndEasting()
    {
        var northing = Array.FindIndex(header.Labels, label => label.IsNorthing);
        var easting = Array.FindIndex(header.Labels, label => label.IsEasting);
        return northing >= 0 && easting >= 0 && options.Crs is not null ? InMetres(northing, easting) : null;
    }

    private PositionColumns InMetres(int first, int second) =>
        new(header) { Angles = (new AngleColumns(header, first), new AngleColumns(header, second)), AreMetres = true };

    private bool IsInJapan(Axes axis, int column) =>
        axis == Axes.Latitude ? Crs.IsInJapan(longitude: 135, Median(column)) : Crs.IsInJapan(Median(column), latitude: 35);

    /// <summary>The middle one of a column's first numbers; NaN if it has none.</summary>
    private double Median(int column)
    {
        var numbers = header.ValuesOf(column)
            .Where(value => value.All(letter => !char.IsLetter(letter) || "NSEW北南緯東西経度分秒º".Contains(letter)))
            .Select(Metres.Plain).Select(PairColumn.DegreesIn).Where(double.IsFinite).Order().ToList();
        return numbers.Count > 0 ? numbers[numbers.Count / 2] : double.NaN;
    }

    private ProblemException Ambiguous(IEnumerable<int> columns, string meaning, string parameter)
    {
        var names = columns.Select(column => header.Names[column]).ToList();
        var remedy = names.Distinct().Count() == names.Count ? $"Choose one with {parameter}." : "Rename or delete all but one.";
        return ProblemException.InvalidBody($"The columns {UserText.List(names)} could each be {meaning}. {remedy}")
            .WithReason("ambiguousColumns", ("columns", names));
    }
}
