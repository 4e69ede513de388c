using System.Text.Json.Serialization;

namespace JmaVil.Web.Http;

/// <summary>A GeoJSON object. Its type comes first, since GDAL looks only at the start of a file to recognise it.</summary>
internal abstract record GeoJson([property: JsonPropertyOrder(-1)] string Type);

/// <summary>A GeoJSON FeatureCollection that is a whole answer.</summary>
internal abstract record GeoJsonAnswer : Answer
{
    [JsonPropertyOrder(-1)]
    public string Type { get; } = "FeatureCollection";
}
