using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Http;

/// <summary>A GeoJSON MultiPolygon along cell edges. Parts that touch only at a corner are separate polygons.</summary>
internal sealed record MultiPolygonGeometry(IEnumerable<RingCoordinates[]> Coordinates) : GeoJson("MultiPolygon")
{
    public static MultiPolygonGeometry Of(IEnumerable<List<Cell[]>> polygons, Grid grid)
    {
        var edges = EdgeTexts.Of(grid);
        return new MultiPolygonGeometry(polygons.Select(rings => rings.Select(ring => new RingCoordinates(ring, edges)).ToArray()));
    }
}

/// <summary>A ring of cell corners, which is written as an array of longitudes and latitudes.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record RingCoordinates(Cell[] Corners, EdgeTexts Edges)
{
    private sealed class Converter : JsonConverter<RingCoordinates>
    {
        /// <summary>The length of <c>[139.753125,35.683333],</c>.</summary>
        private const int LongestCorner = 23;

        public override RingCoordinates Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Outlines are only written.");

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Write(Utf8JsonWriter writer, RingCoordinates value, JsonSerializerOptions options)
        {
            var (longitudes, latitudes) = value.Edges;
            var text = ArrayPool<byte>.Shared.Rent(1 + (LongestCorner * value.Corners.Length));
            text[0] = (byte)'[';
            var length = 1;
            foreach (var (row, column) in value.Corners)
            {
                longitudes[column].CopyTo(text.AsSpan(length));
                length += longitudes[column].Length;
                latitudes[row].CopyTo(text.AsSpan(length));
                length += latitudes[row].Length;
            }

            // The bracket takes the place of the last corner's comma.
            text[length - 1] = (byte)']';
            writer.WriteRawValue(text.AsSpan(0, length), skipInputValidation: true);
            ArrayPool<byte>.Shared.Return(text);
        }
    }
}

/// <summary>A footprint has millions of numbers, but a grid only thousands of edges. So each edge's text is made once.</summary>
/// <param name="Longitudes">For each column's west edge, such as <c>[139.7625,</c>.</param>
/// <param name="Latitudes">For each row's north edge, such as <c>35.675],</c>.</param>
internal sealed record EdgeTexts(byte[][] Longitudes, byte[][] Latitudes)
{
    private static readonly ConcurrentDictionary<Grid, EdgeTexts> ByGrid = new();

    public static EdgeTexts Of(Grid grid) => ByGrid.GetOrAdd(grid, Create);

    private static EdgeTexts Create(Grid grid)
    {
        static byte[] Number(double degrees) => JsonSerializer.SerializeToUtf8Bytes(Numbers.Round(degrees));
        byte[] Longitude(int column) => [.. "["u8, .. Number(grid.LongitudeAt(column)), .. ","u8];
        byte[] Latitude(int row) => [.. Number(grid.LatitudeAt(row)), .. "],"u8];
        return new([.. Enumerable.Range(0, grid.Columns + 1).Select(Longitude)], [.. Enumerable.Range(0, grid.Rows + 1).Select(Latitude)]);
    }
}
