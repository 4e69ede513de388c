using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Places.Formats;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Tables;

/// <summary>The columns of one latitude or longitude. Those that are absent are -1.</summary>
internal sealed partial class AngleColumns
{
    private const string UnitSymbols = "°º˚゜度'′’分\"″”秒";

    private readonly AngleNotation notation;

    public AngleColumns(TableHeader header, int column)
    {
        var label = header.Labels[column];
        int Named(AnglePart part) => Array.FindIndex(header.Labels, column + 1, other => other.Axes == label.Axes && other.Part == part);

        notation = header.NotationOf(column);
        First = column;
        if (label.Axes != Axes.None && Named(AnglePart.Minutes) is var minutes and >= 0
            && (label.Part == AnglePart.Degrees || minutes == column + 1))
        {
            Minutes = minutes;
            Seconds = Named(AnglePart.Seconds);
        }
        else if (NextPart(header, column) is var next and >= 0)
        {
            Minutes = next;
            Seconds = NextPart(header, next);
        }
    }

    /// <summary>The column of the whole angle, or of its degrees.</summary>
    public int First { get; }

    public int Minutes { get; } = -1;

    public int Seconds { get; } = -1;

    public IEnumerable<int> All => new[] { First, Minutes, Seconds }.Where(column => column >= 0);

    /// <summary>Whether a bare number in it is taken for decimal degrees.</summary>
    public bool IsDecimal => Minutes < 0 && !notation.IsSexagesimal;

    /// <summary>How it is read, in words for a warning.</summary>
    public string Form => (Minutes, Seconds) switch
    {
        ( >= 0, >= 0) => "from three columns",
        ( >= 0, _) => "from two columns",
        _ => notation.IsSexagesimal ? "as degrees, minutes and seconds" : "as a decimal",
    };

    public decimal Read(TableRow row)
    {
        var text = row.Field(First);
        if (text.IsEmpty)
        {
            throw ProblemException.InvalidBody($"{UserText.Quote(notation.Name)} is ''. Give both latitude and longitude, or neither.");
        }

        if (Minutes < 0)
        {
            return notation.Read(text);
        }

        var minutes = notation.ReadNumber(row.Field(Minutes).TrimEnd(UnitSymbols));
        var seconds = notation.ReadNumber(row.Field(Seconds).TrimEnd(UnitSymbols));
        return Degrees.Join(notation.Name, notation.ReadNumber(text), minutes, seconds);
    }

    /// <summary>Reads a northing or an easting.</summary>
    public decimal ReadMetres(TableRow row)
    {
        var text = TableHeader.ValueOf(row, First);
        Metres.RequireUnambiguous(notation.Name, text);
        var plain = Metres.Plain(text);
        return plain == text ? Read(row) : notation.ReadNumber(plain);
    }

    [GeneratedRegex(@"^[^0-9]{0,3}[0-9]{1,3}(\.0*)?[^0-9]?\z")]
    private static partial Regex WholeNumber();

    private static bool IsWhole(string text) => WholeNumber().IsMatch(text) || (NumberIn(text) is < 1000 and var number && number % 1 == 0);

    private static decimal? NumberIn(string text) => decimal.TryParse(
        text.AsSpan().TrimEnd(UnitSymbols).ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : null;

    /// <summary>
    /// The column that goes on with the angle after one of its parts, or -1. It has no name of its own, and holds numbers up to 60
    /// beside whole degrees. A column of marks may stand between the two.
    /// </summary>
    private int NextPart(TableHeader header, int last)
    {
        var next = header.ValuesOf(last + 1) is [_, ..] marks && marks.TrueForAll(mark => mark.AsSpan().Trim(UnitSymbols).IsEmpty)
            ? last + 2
            : last + 1;
        var label = header.Labels.ElementAtOrDefault(next) ?? new ColumnLabel("");
        var hasOwnName = !label.IsUnnamed && !label.IsUnit && !header.IsNamedFromAbove(next);
        if (hasOwnName && (label.Axes == Axes.None || label.Axes != header.Labels[First].Axes))
        {
            return -1;
        }

        bool IsPartIn(TableRow row) => IsWhole(TableHeader.ValueOf(row, First)) && NumberIn(TableHeader.ValueOf(row, next)) <= 60;

        var rows = header.Samples.Where(row => TableHeader.ValueOf(row, next).Any(char.IsAsciiDigit)).ToList();
        var isPart = rows.Count == 0 ? label.IsUnit : 2 * rows.Count(IsPartIn) >= rows.Count;
        return isPart ? next : -1;
    }
}
