using System.Buffers.Binary;
using System.Text;
using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads a Shapefile. Offsets are those of the ESRI Shapefile Technical Description, 1998.</summary>
internal static class ShapefilePlaces
{
    private const string Format = "Shapefile";
    private const int HeaderLength = ShapefileIndex.HeaderLength;
    private const int RecordHeaderLength = ShapefileIndex.RecordHeaderLength;

    /// <param name="shp">The shapes.</param>
    /// <param name="shx">Their index, or nothing.</param>
    /// <param name="table">Their attributes, if there is a <c>.dbf</c>.</param>
    /// <param name="prj">The text of the <c>.prj</c>, if there is one.</param>
    /// <param name="list">Where the places go.</param>
    public static void Read(byte[] shp, byte[] shx, DbfTable? table, string? prj, PlaceListBuilder list)
    {
        if (ShapefileIndex.RecordsOf(shp, shx) is { } indexed && (table is null || table.Count == indexed.Count))
        {
            shp = ShapefileIndex.Compact(shp, indexed);
        }

        var records = CountRecords(shp, list.Parts);
        if (table is not null && table.Count != records)
        {
            throw FileProblems.Damaged(Format, $"its .shp has {records:N0} records, and its .dbf has {table.Count:N0}");
        }

        if (records == 0)
        {
            return;
        }

        var check = new CoordinateCheck(crs => Conversion(crs, table?.Encoding), list.Options.IsTokyoDatum)
        {
            LacksLabel = prj is null && list.Options.Crs is null,
            TakesCrsParameter = true,
        };
        if (prj is null)
        {
            check.Assume(list.WithGivenCrs(Crs.Unstated));
        }
        else
        {
            check.Label(PrjFile.Read(prj));
        }

        var layer = new LayerBuilder(list, "features", check);
        var names = table?.Names ?? [];
        var columns = list.Columns.ColumnsOf(names);
        var namedId = ColumnNames.Find(names, list.Options.IdProperty);
        var ownId = ColumnNames.Find(names, "id");
        list.HasIdProperty |= namedId >= 0;

        var settings = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        using var shapes = FileProblems.Guard(Format, () => Shp.OpenRead(new MemoryStream(shp), settings));
        for (var record = 1; record <= records; record++)
        {
            var geometry = ReadNext(shapes);
            if (table?.ReadNext() == false)
            {
                continue;
            }

            for (var column = 0; column < columns.Length; column++)
            {
                list.Columns.Set(columns[column], table!.Field(column));
            }

            var id = table?.Field(table.Field(namedId).IsEmpty ? ownId : namedId).ToString();
            layer.AddShape(() => ShapeOf(geometry, check), id is "" ? null : id, $"Record {record}");
        }

        layer.Finish();
    }

    /// <summary>GDAL takes text with no <c>.cpg</c> for Latin-1, so the command names the encoding.</summary>
    private static string Conversion(Crs crs, Encoding? encoding)
    {
        var rest = $"-oo ENCODING={(encoding?.CodePage is null or 65001 ? "UTF-8" : $"CP{encoding.CodePage}")} out.geojson in.shp";
        return "Unzip it. " + (crs.IsProjected || crs.Datum == Datum.Other
            ? $"Convert it to WGS 84: ogr2ogr -t_srs EPSG:4326 {rest}"
            : CoordinateCheck.Command(code: null, rest));
    }

    /// <summary>Null if the record holds what the library cannot build, such as a line of one point.</summary>
    private static Geometry? ReadNext(ShpReader shapes)
    {
        try
        {
            return shapes.Read() ? shapes.Geometry : null;
        }
        catch (Exception exception) when (exception is ArgumentException or IOException or ShapefileException)
        {
            return null;
        }
    }

    private static Shape ShapeOf(Geometry? geometry, CoordinateCheck check)
    {
        // The library puts four zeros in place of a ring that is open or too short.
        var polygons = (geometry as MultiPolygon)?.Geometries.Cast<Polygon>().ToList() ?? [];
        var allRings = polygons.SelectMany(polygon => polygon.Holes.Append(polygon.Shell));
        if (geometry is null || allRings.Any(ring => ring.Length == 0 && ring.Coordinate is { X: 0, Y: 0 }))
        {
            throw ProblemException.InvalidBody("It has a ring that is not closed, or a part with too few points. Repair it in a GIS.");
        }

        // The library gives each hole to the outline before it, but the format allows any order. One list of rings needs no order.
        var shape = GeometryShapes.Of(geometry, check, "It");
        var isOrdered = polygons.TrueForAll(
            polygon => polygon.Holes.All(hole => polygon.Shell.EnvelopeInternal.Covers(hole.EnvelopeInternal)));
        return isOrdered ? shape : new Shape { Polygons = [[.. shape.Polygons.SelectMany(rings => rings)]] };
    }

    /// <summary>Checks each record's type and counts, since the library allocates what they claim and reads on past the end.</summary>
    private static int CountRecords(ReadOnlySpan<byte> shp, GeometryCounter count)
    {
        static int Int32(ReadOnlySpan<byte> bytes, int offset) =>
            offset + 4 <= bytes.Length ? BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]) : -1;

        var end = shp.Length < HeaderLength ? 0 : 2L * BinaryPrimitives.ReadInt32BigEndian(shp[24..]);
        if (end < HeaderLength || end > shp.Length)
        {
            throw FileProblems.Damaged(Format, "its .shp is not as long as it claims");
        }

        var type = Int32(shp, 32);
        var records = 0;
        for (var rest = shp[HeaderLength..(int)end]; !rest.IsEmpty; records++)
        {
            var length = rest.Length < RecordHeaderLength ? 0 : 2L * BinaryPrimitives.ReadInt32BigEndian(rest[4..]);
            var content = length <= rest.Length - RecordHeaderLength && length > 0 ? rest.Slice(RecordHeaderLength, (int)length) : [];

            // A type's last digit gives its kind, whether or not it has heights and measures.
            var (start, parts, points) = Int32(content, 0) == 0 ? (4, 0, 0) : (Int32(content, 0) == type ? type % 10 : -1) switch
            {
                1 => (4, 0, 1),
                8 => (40, 0, Int32(content, 36)),
                3 or 5 => (44, Int32(content, 36), Int32(content, 40)),
                _ => (0, -1, -1),
            };
            var isSound = parts >= 0 && points >= 0 && start + (4L * parts) + (16L * points) <= content.Length;
            for (var part = 0; isSound && part < parts; part++)
            {
                var first = Int32(content, start + (4 * part));
                isSound = part == 0 ? first == 0 : first >= Int32(content, start + (4 * part) - 4) && first <= points;
            }

            if (!isSound)
            {
                throw FileProblems.Damaged(Format, $"record {records + 1} of its .shp is malformed");
            }

            if (records == PlaceLimits.Places)
            {
                throw PlaceLimits.TooManyPlaces("features");
            }

            count.Add(rings: start == 44 ? parts : points, vertices: start == 44 ? points : 0);
            rest = rest[(RecordHeaderLength + content.Length)..];
        }

        return records;
    }
}
