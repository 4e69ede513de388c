using System.Globalization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.Files;

/// <summary>
/// Reads the positions in a KML <c>coordinates</c> element. The specification puts commas within a position and spaces between
/// positions. Google Earth also accepts spaces around a comma, and commas between positions, so such files are common.
/// </summary>
internal ref partial struct KmlCoordinates(ReadOnlySpan<char> text)
{
    private const string Space = " \t\r\n";
    private const string Separators = ", \t\r\n";

    /// <summary>Two numbers after a comma are the next position only if they are within this many degrees of the last.</summary>
    private const double MaxStepDegrees = 30;

    private ReadOnlySpan<char> rest = text.TrimStart(Separators);

    public readonly bool HasMore => !rest.IsEmpty;

    /// <summary>Rewrites a <c>gx:coord</c>, whose numbers have spaces between them.</summary>
    public static string OfTrackPosition(string text) => Gap().Replace(text.Trim(), ",");

    /// <summary>Reads a longitude and a latitude, and skips the height if there is one.</summary>
    public (double Longitude, double Latitude) ReadPosition()
    {
        var longitude = ReadNumber(ref rest);
        if (ReadAfterComma(ref rest) is not { } latitude)
        {
            throw ProblemException.InvalidBody("It has a position of one number. Write lon,lat as in 139.77,35.68.");
        }

        bool IsNear(double? x, double? y) => x - longitude is > -MaxStepDegrees and < MaxStepDegrees
            && y - latitude is > -MaxStepDegrees and < MaxStepDegrees;

        var afterHeight = rest;
        var third = ReadAfterComma(ref afterHeight);
        var ahead = afterHeight;
        var fourth = ReadAfterComma(ref ahead);
        if (fourth is null || IsNear(fourth, ReadAfterComma(ref ahead)))
        {
            rest = afterHeight;
        }
        else if (!IsNear(third, fourth))
        {
            throw ProblemException.InvalidBody("It has a position of more than three numbers. Put spaces between positions.");
        }

        rest = rest.TrimStart(Separators);
        return (longitude, latitude);
    }

    private static double ReadNumber(ref ReadOnlySpan<char> rest)
    {
        var length = rest.IndexOfAny(Separators) is var end and >= 0 ? end : rest.Length;
        if (!double.TryParse(rest[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            var text = UserText.Quote(rest[..Math.Min(length, 100)].ToString());
            throw ProblemException.InvalidBody($"Its coordinates have {text} for a number. Write lon,lat as in 139.77,35.68.");
        }

        rest = rest[length..].TrimStart(Space);
        return number;
    }

    /// <summary>Null if no comma and number follow.</summary>
    private static double? ReadAfterComma(ref ReadOnlySpan<char> rest)
    {
        if (rest is not [',', ..])
        {
            return null;
        }

        rest = rest[1..].TrimStart(Space);
        return rest.IsEmpty ? null : ReadNumber(ref rest);
    }

    [GeneratedRegex(@"[\s,]+")]
    private static partial Regex Gap();
}
