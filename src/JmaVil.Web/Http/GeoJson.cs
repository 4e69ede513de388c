using System.Text.Json.Serialization;

namespace JmaVil.Web.Http;

/// <summary>A GeoJSON object. Its type comes first, since GDAL looks only at the start of a file to recognise it.</summary>
internal abstract record GeoJson([property: JsonPropertyOrder(-1)] string Type);
