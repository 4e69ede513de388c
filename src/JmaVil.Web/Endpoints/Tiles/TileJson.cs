using System.Text.Json.Serialization;

namespace JmaVil.Web.Endpoints.Tiles;

/// <summary>TileJSON 3.0.0. Its schema asks for vector_layers even of raster tiles, and MapLibre reads tileSize.</summary>
internal sealed record TileJson(
    string Tilejson, string Name, string Attribution, IReadOnlyList<string> Tiles, int Minzoom, int Maxzoom, IReadOnlyList<double> Bounds,
    IReadOnlyList<double> Center, int TileSize, [property: JsonPropertyName("vector_layers")] IReadOnlyList<string> VectorLayers,
    bool? Estimated = null) : Answer;
