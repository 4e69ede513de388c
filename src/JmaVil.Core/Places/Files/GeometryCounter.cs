namespace JmaVil.Core.Places.Files;

/// <summary>Counts the parts of a body's geometries as they are read, and refuses it at a limit.</summary>
internal sealed class GeometryCounter(ListSize size)
{
    private const int BytesPerRing = 64;

    /// <summary>Two doubles, and their copy while a path is built or converted.</summary>
    private const int BytesPerVertex = 32;

    private long allRings;
    private long allVertices;

    public static ProblemException TooManyRings() => PlaceLimits.Exceeded($"{PlaceLimits.Rings:N0} rings, lines and points");

    /// <summary>A line, a point or a member of a collection counts as a ring.</summary>
    public void Add(int rings = 0, int vertices = 0)
    {
        allRings += rings;
        allVertices += vertices;
        if (allRings > PlaceLimits.Rings)
        {
            throw TooManyRings();
        }

        if (allVertices > PlaceLimits.Vertices)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Vertices:N0} vertices");
        }

        size.Add(((long)rings * BytesPerRing) + ((long)vertices * BytesPerVertex));
    }
}
