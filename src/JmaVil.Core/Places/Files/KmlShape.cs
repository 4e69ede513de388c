namespace JmaVil.Core.Places.Files;

/// <summary>
/// Builds a placemark's shape as its elements go by. Only <see cref="Finish"/> throws for a bad shape, so that the file is read on.
/// </summary>
internal sealed class KmlShape(GeometryCounter count, CoordinateCheck check)
{
    private readonly Shape shape = new();
    private readonly List<List<Vertex[]>> polygons = [];
    private readonly List<List<Vertex>> tracks = [];
    private string geometry = "";
    private bool isBoundary;
    private bool isModel;
    private ProblemException? fault;

    /// <summary>Notes the start of an element, which may begin a part of the geometry.</summary>
    public void Open(string element)
    {
        switch (element)
        {
            case "Point" or "LineString":
                geometry = element;
                break;
            case "Polygon":
            case "LinearRing" when !isBoundary:
                // A ring outside a polygon stands for its area.
                count.Add(rings: element == "Polygon" && polygons is [.., []] ? 1 : 0);
                polygons.Add([]);
                geometry = "Polygon";
                isBoundary = element == "Polygon";
                break;
            case "Track":
                count.Add(rings: 1);
                tracks.Add([]);
                break;
            case "Model":
                isModel = true;
                break;
        }
    }

    public void AddCoordinates(string text)
    {
        count.Add(rings: 1);
        var path = ReadPath(text);
        if (path.Count == 0)
        {
            return;
        }

        if (geometry == "Polygon" && path[0] != path[^1])
        {
            path.Add(path[0]);
        }

        switch (geometry, path.Count)
        {
            case ("Point", 1):
                shape.Points.Add(path[0].ToPosition());
                break;
            case ("LineString", >= 2):
                shape.Lines.Add([.. path]);
                break;
            case ("Polygon", >= 4):
                polygons[^1].Add([.. path]);
                break;
            default:
                fault ??= ProblemException.InvalidBody("It needs one position for a point, two for a line, or three for a ring.");
                break;
        }
    }

    /// <summary>Takes a <c>gx:coord</c>, whose numbers have spaces between them.</summary>
    public void AddTrackPosition(string text) => tracks.LastOrDefault()?.AddRange(ReadPath(KmlCoordinates.OfTrackPosition(text)));

    public Shape Finish()
    {
        shape.Polygons.AddRange(polygons.Where(rings => rings.Count > 0).Select(rings => rings.ToArray()));
        shape.Lines.AddRange(tracks.Where(track => track.Count > 1).Select(track => track.ToArray()));
        shape.Points.AddRange(tracks.Where(track => track.Count == 1).Select(track => track[0].ToPosition()));
        if (isModel && shape is { Points: [], Lines: [], Polygons: [] })
        {
            fault ??= ProblemException.InvalidBody("It is a 3D model, which is not read. Give it a point.");
        }

        return fault is null ? shape : throw fault;
    }

    private List<Vertex> ReadPath(ReadOnlySpan<char> text)
    {
        var path = new List<Vertex>();
        try
        {
            for (var coordinates = new KmlCoordinates(text); fault is null && coordinates.HasMore;)
            {
                count.Add(vertices: 1);
                var (longitude, latitude) = coordinates.ReadPosition();
                path.Add(check.Vertex(longitude, latitude, "It"));
            }
        }
        catch (ProblemException problem) when (problem.Code != ProblemCode.QueryTooLarge)
        {
            fault = problem;
        }

        return path;
    }
}
