using System.IO.Hashing;
using System.Text;
using JmaVil.Core.Places;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A place's id and name in notices, and what identifies it when the list is sent again.</summary>
/// <param name="Id">Its own id, or else its index.</param>
/// <param name="Name">Its name, or else its id.</param>
/// <param name="HasOwnId">Whether the id is its own.</param>
/// <param name="Fingerprint">A hash of its own name and its position, which tells apart places that share their cells.</param>
internal readonly record struct PlaceLabel(string Id, string Name, bool HasOwnId, uint Fingerprint)
{
    public static PlaceLabel Of(Place place)
    {
        var identity = $"{(place.Name == place.Id ? "" : place.Name)} {(double?)place.Point?.Latitude} {(double?)place.Point?.Longitude}";
        return new PlaceLabel(place.Id, place.Name, place.HasOwnId, XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(identity)));
    }
}
