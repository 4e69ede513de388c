using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace JmaVil.Web.Http;

/// <summary>What <c>radars=true</c> adds to a place. All of it is null for a place with no position.</summary>
/// <param name="NearestRadar">With `radars=true`, the id of the radar that is nearest to the middle of the place's bounding box.</param>
/// <param name="RadarKm">With `radars=true`, the distance to that radar.</param>
/// <param name="RadarDownMinutes">With `radars=true`, for how much of the span it was down. Null if no frame's flags are known.</param>
internal sealed record PlaceRadar(string? NearestRadar, double? RadarKm, double? RadarDownMinutes)
{
    /// <summary>
    /// A JSON contract modifier. It writes these fields among a place's own, nulls included, and leaves them all out if they were not
    /// asked for.
    /// </summary>
    public static void WriteInline(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.Object && type.Type.IsAssignableTo(typeof(IHasRadar)))
        {
            AddField(type, nameof(NearestRadar), radar => radar.NearestRadar);
            AddField(type, nameof(RadarKm), radar => radar.RadarKm);
            AddField(type, nameof(RadarDownMinutes), radar => radar.RadarDownMinutes);
        }
    }

    private static void AddField(JsonTypeInfo type, string name, Func<PlaceRadar, object?> read)
    {
        var source = typeof(PlaceRadar).GetProperty(name)!;
        var property = type.CreateJsonPropertyInfo(source.PropertyType, JsonNamingPolicy.CamelCase.ConvertName(name));
        property.Get = place => ((IHasRadar)place).Radar is { } radar ? read(radar) : null;
        property.ShouldSerialize = (place, _) => ((IHasRadar)place).Radar is not null;
        property.Order = int.MaxValue;

        // The API document takes the description from here.
        property.AttributeProvider = source;
        type.Properties.Add(property);
    }
}

/// <summary>A place in an answer that takes <c>radars=true</c>. Its <see cref="Radar"/> must be marked <c>[JsonIgnore]</c>.</summary>
internal interface IHasRadar
{
    /// <summary>Null without <c>radars=true</c>.</summary>
    PlaceRadar? Radar { get; }
}
