namespace JmaVil.Core.Radar.Grids;

/// <summary>A place on earth, in the decimal degrees that the user typed.</summary>
internal readonly record struct Position(decimal Latitude, decimal Longitude)
{
    /// <summary>Reads coordinates or a mesh code, whichever is given. Given both, the position must lie in the mesh.</summary>
    public static Position Parse(string? lat, string? lon, string? mesh)
    {
        if (lat is null && lon is null && mesh is not null)
        {
            return MeshCode.Parse(mesh).Centre;
        }

        if (lat is null || lon is null)
        {
            throw ProblemException.InvalidParameter(
                $"{(lat is null ? "lat" : "lon")} is missing. Give lat and lon, such as 35.68 and 139.77, or a mesh, such as 53394611.");
        }

        var position = Create(Degrees.Parse("lat", lat), Degrees.Parse("lon", lon));
        return mesh is null || MeshCode.Parse(mesh).AgreesWith(position)
            ? position
            : throw ProblemException.InvalidParameter($"lat and lon do not lie in mesh {UserText.Quote(mesh)}. Give one or the other.");
    }

    /// <summary>Checks the ranges, and notices a latitude and a longitude that changed places.</summary>
    public static Position Create(decimal latitude, decimal longitude)
    {
        if (Math.Abs(latitude) > 90)
        {
            var fault = $"Latitude {latitude} is outside -90 to 90.";
            throw Math.Abs(latitude) <= 180 && Math.Abs(longitude) <= 90
                ? ProblemException.InvalidParameter($"{fault} Are the two swapped? Try latitude {longitude} and longitude {latitude}.")
                    .WithReason("swappedAxes")
                : ProblemException.InvalidParameter($"{fault} Give degrees.");
        }

        return Math.Abs(longitude) <= 180
            ? new Position(latitude, longitude)
            : throw ProblemException.InvalidParameter($"Longitude {longitude} is outside -180 to 180. Give degrees east of Greenwich.");
    }
}
