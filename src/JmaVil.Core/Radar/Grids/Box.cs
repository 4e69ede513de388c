namespace JmaVil.Core.Radar.Grids;

/// <summary>An area between two parallels and two meridians.</summary>
internal readonly record struct Box(decimal West, decimal South, decimal East, decimal North)
{
    public static Box Parse(string text)
    {
        var parts = text.Split(',');
        if (parts.Length != 4)
        {
            throw ProblemException.InvalidParameter(
                $"bbox {UserText.Quote(text)} must have four numbers: west,south,east,north, such as 139.5,35.5,140,36.");
        }

        var edges = Array.ConvertAll(parts, part => Numbers.ParseDecimal("bbox", part));
        var southWest = Position.Create(edges[1], edges[0]);
        var northEast = Position.Create(edges[3], edges[2]);
        return southWest.Longitude < northEast.Longitude && southWest.Latitude < northEast.Latitude
            ? new Box(edges[0], edges[1], edges[2], edges[3])
            : throw ProblemException.InvalidParameter(
                $"bbox {UserText.Quote(text)} is empty. Write west,south,east,north, with west below east and south below north.");
    }

    public override string ToString() => $"{West},{South},{East},{North}";
}
