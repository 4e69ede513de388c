using System.Buffers.Binary;
using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>
/// Reads Well-Known Binary in hexadecimal, with PostGIS's flags or ISO's type codes. NetTopologySuite's reader is not used,
/// because it follows nested collections until the stack overflows, and allocates before its vertices can be counted.
/// </summary>
internal sealed class Wkb(byte[] bytes, GeometryCounter count, CoordinateCheck check)
{
    private const uint HasZ = 0x8000_0000;
    private const uint HasM = 0x4000_0000;
    private const uint HasSrid = 0x2000_0000;
    private const int MaxDepth = 20;

    private readonly Shape shape = new();
    private int offset;
    private bool isLittleEndian;
    private int dimensions;

    /// <summary>Whether a field starts as WKB does, with its byte order. No WKT starts so.</summary>
    public static bool IsHex(ReadOnlySpan<char> text) => WithoutPrefix(text) is ['0', '0' or '1', ..];

    public static Shape Parse(ReadOnlySpan<char> text, GeometryCounter count, CoordinateCheck check)
    {
        var hex = WithoutPrefix(text);
        var bytes = new byte[hex.Length / 2];
        if (Convert.FromHexString(hex, bytes, out _, out _) != System.Buffers.OperationStatus.Done)
        {
            throw Malformed("is not pairs of hexadecimal digits");
        }

        var reader = new Wkb(bytes, count, check);
        reader.ReadGeometry(depth: 0);
        return reader.offset == bytes.Length ? reader.shape : throw Malformed("goes on after its geometry");
    }

    /// <summary>PostgreSQL writes \x before a bytea, and SQL Server and MySQL write 0x.</summary>
    private static ReadOnlySpan<char> WithoutPrefix(ReadOnlySpan<char> text) => text is ['\\' or '0', 'x', .. var rest] ? rest : text;

    private static ProblemException Malformed(string fault) => ProblemException.InvalidBody($"Its WKB {fault}.");

    private void ReadGeometry(int depth)
    {
        count.Add(rings: 1);
        switch (ReadHeader())
        {
            case 1:
                ReadPoint();
                break;
            case 2:
                ReadLine();
                break;
            case 3:
                ReadPolygon();
                break;
            case >= 4 and <= 7 when depth < MaxDepth:
                for (var members = ReadUInt32(); members > 0; members--)
                {
                    ReadGeometry(depth + 1);
                }

                break;
            default:
                throw Malformed("is not made of points, lines and polygons, or is nested too deeply");
        }
    }

    /// <returns>The geometry's type, without its dimensions.</returns>
    private uint ReadHeader()
    {
        isLittleEndian = Take(1)[0] == 1;
        var flags = ReadUInt32();
        if ((flags & HasSrid) != 0 && ReadUInt32() is > 0 and var srid)
        {
            check.Label(Crs.OfName($"EPSG:{srid}"));
        }

        // ISO adds 1000 to the type for a height, 2000 for a measure, and 3000 for both.
        var (isoDimensions, type) = Math.DivRem(flags & ~(HasZ | HasM | HasSrid), 1000);
        var hasHeight = (flags & HasZ) != 0 || isoDimensions is 1 or 3;
        var hasMeasure = (flags & HasM) != 0 || isoDimensions is 2 or 3;
        dimensions = 2 + (hasHeight ? 1 : 0) + (hasMeasure ? 1 : 0);
        return isoDimensions <= 3 ? type : 0;
    }

    private void ReadPoint()
    {
        // An empty point is written as NaN.
        var (x, y) = ReadPosition();
        if (!double.IsNaN(x) || !double.IsNaN(y))
        {
            shape.Points.Add(check.Vertex(x, y, "The WKB").ToPosition());
        }
    }

    private void ReadLine()
    {
        var path = ReadPath();
        if (path.Length > 0)
        {
            shape.Lines.Add(path.Length > 1 ? path : throw Malformed("has a line of one position"));
        }
    }

    private void ReadPolygon()
    {
        var rings = new List<Vertex[]>();
        for (var remaining = ReadUInt32(); remaining > 0; remaining--)
        {
            count.Add(rings: rings.Count > 0 ? 1 : 0);
            var ring = ReadPath();
            rings.Add(ring.Length >= 4 && ring[0] == ring[^1] ? ring : throw Malformed("has a ring that is too short or not closed"));
        }

        if (rings.Count > 0)
        {
            shape.Polygons.Add([.. rings]);
        }
    }

    private Vertex[] ReadPath()
    {
        var length = ReadUInt32();
        RequireBytes((long)length * dimensions * sizeof(double));
        count.Add(vertices: (int)length);
        var path = new Vertex[length];
        for (var i = 0; i < path.Length; i++)
        {
            var (x, y) = ReadPosition();
            path[i] = check.Vertex(x, y, "The WKB");
        }

        return path;
    }

    private (double X, double Y) ReadPosition()
    {
        var position = Take(dimensions * sizeof(double));
        return isLittleEndian
            ? (BinaryPrimitives.ReadDoubleLittleEndian(position), BinaryPrimitives.ReadDoubleLittleEndian(position[8..]))
            : (BinaryPrimitives.ReadDoubleBigEndian(position), BinaryPrimitives.ReadDoubleBigEndian(position[8..]));
    }

    private uint ReadUInt32() =>
        isLittleEndian ? BinaryPrimitives.ReadUInt32LittleEndian(Take(4)) : BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(int length)
    {
        RequireBytes(length);
        offset += length;
        return bytes.AsSpan(offset - length, length);
    }

    private void RequireBytes(long length)
    {
        if (length > bytes.Length - offset)
        {
            throw Malformed("is truncated. Excel cuts a cell at 32,767 characters");
        }
    }
}
