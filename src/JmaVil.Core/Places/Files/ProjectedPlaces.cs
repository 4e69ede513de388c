using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>A place whose coordinates are labelled as metres, and are still as its file has them.</summary>
/// <param name="Index">Its index in the list.</param>
/// <param name="Crs">Its label.</param>
/// <param name="IsTokyoDatum">Whether it will be moved from the Tokyo datum afterwards.</param>
/// <param name="Where">What errors call it, such as "Line 5".</param>
/// <param name="Line">Its line or row, if it has one.</param>
internal readonly record struct ProjectedPlace(int Index, Crs Crs, bool IsTokyoDatum, string Where, int? Line);

/// <summary>
/// Converts the projected places of one file to degrees. That waits for the end of the file, because many files are labelled
/// as metres and hold degrees, and one position cannot tell: it may lie a few metres from its zone's origin.
/// </summary>
internal sealed class ProjectedPlaces(PlaceListBuilder list, CoordinateCheck check)
{
    /// <summary>Seven decimals are 1 cm. Rounding there puts a position that was projected from a cell's edge back on that edge.</summary>
    private const int Decimals = 7;

    private readonly List<ProjectedPlace> places = [];

    public void Add(ProjectedPlace place) => places.Add(place);

    /// <summary>Replaces the places in the list.</summary>
    /// <returns>Those whose coordinates are out of range, with the problem of each.</returns>
    public List<(ProjectedPlace Place, ProblemException Problem)> Convert()
    {
        if (places.Count == 0)
        {
            return [];
        }

        return HoldDegrees() ? KeepDegrees() : ConvertMetres();
    }

    private static IEnumerable<Vertex> VerticesOf(Place place)
    {
        var points = place.Point is { } point ? [point] : place.Shape?.Points ?? [];
        var paths = place.Shape?.Paths ?? [];
        return points.Select(each => new Vertex((double)each.Longitude, (double)each.Latitude)).Concat(paths.SelectMany(path => path));
    }

    private static ProblemException OutOfRange(ProjectedPlace place) =>
        ProblemException.InvalidBody($"Its position is out of range for {UserText.Quote(place.Crs.Name)}. Give metres in that system.");

    /// <summary>Whether most of the vertices, read as degrees, lie in Japan.</summary>
    private bool HoldDegrees()
    {
        long inJapan = 0;
        long elsewhere = 0;
        long outOfRange = 0;
        long swapped = 0;
        var vertices = places.SelectMany(place => VerticesOf(list[place.Index]));
        foreach (var (x, y) in vertices)
        {
            if (Crs.IsInJapan(x, y))
            {
                inJapan++;
            }
            else if (CoordinateCheck.IsInRange(x, y))
            {
                elsewhere++;
            }
            else
            {
                outOfRange++;
                swapped += Crs.IsInJapan(y, x) ? 1 : 0;
            }
        }

        if (2 * swapped > inJapan + elsewhere + outOfRange)
        {
            var (x, y) = vertices.First(vertex => Crs.IsInJapan(vertex.Latitude, vertex.Longitude));
            throw CoordinateCheck.Swapped("The file", x, y);
        }

        return inJapan > elsewhere && inJapan >= outOfRange;
    }

    private List<(ProjectedPlace, ProblemException)> KeepDegrees()
    {
        places.ForEach(place => check.RefuseTokyo(place.Crs));
        var label = places[^1].Crs.Name;
        list.WarnOfAssumedDegrees($"The label {UserText.Quote(label)} stands for metres", label);
        return
        [
            .. places.Where(place => !VerticesOf(list[place.Index]).All(each => CoordinateCheck.IsInRange(each.Longitude, each.Latitude)))
                .Select(place => (place, ProblemException.InvalidBody("Its position is not in degrees."))),
        ];
    }

    private List<(ProjectedPlace, ProblemException)> ConvertMetres()
    {
        var failed = new List<(ProjectedPlace, ProblemException)>();
        var abroad = 0;
        foreach (var place in places)
        {
            if (ToDegrees(place) is not { } converted)
            {
                failed.Add((place, OutOfRange(place)));
                continue;
            }

            list[place.Index] = converted;
            abroad += VerticesOf(converted).Any(vertex => Crs.IsInJapan(vertex.Longitude, vertex.Latitude)) ? 0 : 1;
        }

        if (2 * abroad > places.Count)
        {
            var label = places[^1].Crs.Code ?? places[^1].Crs.Name;
            list.Warn(
                $"Converted from {UserText.Quote(label)}, most of the places lie outside Japan. Check the system and the axes.",
                "outsideJapan", ("crs", label));
        }

        return failed;
    }

    /// <summary>Null if a vertex is beyond the projection's range.</summary>
    private Place? ToDegrees(ProjectedPlace place)
    {
        var projection = place.Crs.Projection
            ?? throw check.Unconvertible($"The coordinates are projected, under {UserText.Quote(place.Crs.Name)}.", place.Crs);
        var isInRange = true;
        var converted = list[place.Index].Moved(list.Options, vertex =>
        {
            var degrees = projection.ToDegrees(vertex.Longitude, vertex.Latitude, place.IsTokyoDatum);
            isInRange &= degrees is not null;
            var (longitude, latitude) = degrees.GetValueOrDefault();

            // The shift of the datum rounds its own result.
            return place.IsTokyoDatum
                ? new Vertex(longitude, latitude)
                : new Vertex(Math.Round(longitude, Decimals), Math.Round(latitude, Decimals));
        });
        return isInRange ? converted : null;
    }
}
