using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>The places of one file that <c>datum=tokyo</c> may move.</summary>
/// <param name="Name">The file's name, if the body has several.</param>
/// <param name="Indexes">The indexes in the list of its places that are not stated to be on WGS 84 or JGD.</param>
/// <param name="StatesTokyo">Whether it says that it is on the Tokyo datum.</param>
/// <param name="IsWgs84Format">Whether it is GeoJSON or KML, whose specifications put them on WGS 84.</param>
internal sealed record ShiftableFile(string? Name, List<int> Indexes, bool StatesTokyo, bool IsWgs84Format);

/// <summary>Carries out <c>datum=tokyo</c>, once all the files of a body have been read.</summary>
internal static class DatumShift
{
    /// <returns>Whether any place was moved.</returns>
    public static bool Apply(List<ShiftableFile> files, PlaceListBuilder list)
    {
        // If a file states the Tokyo datum, the parameter was given for that one, and not for the GeoJSON or KML beside it.
        var isStated = files.Exists(file => file.StatesTokyo);
        var moved = files.FindAll(file => file.Indexes.Count > 0 && (file.StatesTokyo || !(isStated && file.IsWgs84Format)));
        if (moved.Count == 0)
        {
            return false;
        }

        foreach (var index in moved.SelectMany(file => file.Indexes))
        {
            list[index] = list[index].Moved(list.Options, ToWorld);
        }

        var count = moved.Sum(file => file.Indexes.Count);
        var names = moved.Select(file => file.Name).OfType<string>().ToList();
        var source = names.Count > 0 ? $", in {UserText.List(names)}" : "";
        list.Warn(
            $"{count:N0} of the places were moved from the Tokyo datum{source}. " +
            "That is good to about 10 m on the main islands, but may be hundreds of metres off on remote ones.",
            "movedFromTokyoDatum", ("count", count), ("files", names.Count > 0 ? names : null));
        return true;
    }

    private static Vertex ToWorld(Vertex vertex)
    {
        var (longitude, latitude) = TokyoDatum.ToWorld(vertex.Longitude, vertex.Latitude);
        return new Vertex(longitude, latitude);
    }
}
