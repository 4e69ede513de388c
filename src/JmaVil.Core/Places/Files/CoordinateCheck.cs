using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>Keeps track of the coordinate system of one file, and validates its coordinates against that.</summary>
/// <param name="conversion">Says how to convert the file with GDAL, given its coordinate system.</param>
/// <param name="convertsTokyo">Whether the user asked for the Tokyo datum to be converted.</param>
internal sealed class CoordinateCheck(Func<Crs, string> conversion, bool convertsTokyo = false)
{
    /// <summary>No projection has coordinates this large. The bound keeps them within the range of a decimal.</summary>
    private const double MaxMetres = 1e15;

    private const string GiveCrs =
        "Send it again with its system as crs: EPSG:6669 to EPSG:6687 for the plane rectangular zones I to XIX, " +
        "or the code of a UTM zone or of Web Mercator. For any other system: ";

    private long vertices;
    private long verticesInJapan;

    /// <summary>The system of the coordinates that come next.</summary>
    public Crs Crs { get; private set; } = Crs.Unstated;

    /// <summary>Whether the file itself names that system.</summary>
    public bool IsLabelled { get; private set; }

    /// <summary>Whether the file should have a label and has none, so that degrees are accepted only if they lie in Japan.</summary>
    public bool LacksLabel { get; init; }

    /// <summary>Whether the <c>crs</c> parameter applies to this kind of file, and so is worth suggesting.</summary>
    public bool TakesCrsParameter { get; init; }

    /// <summary>The remedy for a file that GDAL reads.</summary>
    public static string Command(string? code, string rest)
    {
        var hint = code is null ? ", with its EPSG code for CODE" : "";
        return $"Convert it to WGS 84{hint}: ogr2ogr -s_srs {code ?? "EPSG:CODE"} -t_srs EPSG:4326 {rest}";
    }

    public static bool IsInRange(double longitude, double latitude) => Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90;

    public static ProblemException Swapped(string place, double x, double y) =>
        new ProblemException(
            ProblemCode.UnusableGeometry, $"{place} has the position [{x}, {y}], whose axes are swapped. Write longitude first.")
            .WithReason("swappedAxes");

    /// <summary>Sets the system that the file names.</summary>
    public void Label(Crs crs)
    {
        IsLabelled = crs.IsStated;
        Assume(crs);
    }

    /// <summary>Sets a system that the file does not name in full. A later <see cref="Label"/> replaces it.</summary>
    public void Assume(Crs crs)
    {
        Crs = crs;
        if (!crs.IsProjected && crs.Datum == Datum.Other)
        {
            throw Unconvertible($"The crs {UserText.Quote(crs.Name)} is projected, or on another datum.", crs);
        }

        // If the projection cannot be converted, datum=tokyo would be no remedy.
        if (!crs.IsProjected || crs.Projection is not null)
        {
            RefuseTokyo(crs);
        }
    }

    /// <summary>Checks that a position is longitude, then latitude. Metres pass as they are, for <see cref="ProjectedPlaces"/>.</summary>
    public Vertex Vertex(double x, double y, string place)
    {
        if (Crs.IsProjected)
        {
            return Math.Abs(x) < MaxMetres && Math.Abs(y) < MaxMetres
                ? new Vertex(x, y)
                : throw ProblemException.InvalidBody($"{place} has the position [{x}, {y}], which is out of range.")
                    .WithReason("badGeometry");
        }

        if (IsInRange(x, y))
        {
            vertices++;
            verticesInJapan += Crs.IsInJapan(x, y) ? 1 : 0;
            return new Vertex(x, y);
        }

        throw IsInRange(y, x)
            ? Swapped(place, x, y)
            : Unconvertible($"{place} has the position [{x}, {y}], which is not in degrees. The file may be projected.", Crs);
    }

    /// <summary>Whether a file that lacks its label was read as degrees. Call it after the last position.</summary>
    /// <exception cref="ProblemException">Its coordinates could as well be metres.</exception>
    public bool ConfirmUnlabelledDegrees()
    {
        if (!LacksLabel || vertices == 0)
        {
            return false;
        }

        if (2 * verticesInJapan <= vertices)
        {
            throw Unconvertible(
                "The Shapefile has no .prj, and the coordinates could be metres or degrees. Degrees need crs=EPSG:4326.", Crs);
        }

        return true;
    }

    /// <summary>Refuses the Tokyo datum, unless the user asked for it to be converted.</summary>
    public void RefuseTokyo(Crs crs)
    {
        if (crs.Datum == Datum.Tokyo && !convertsTokyo)
        {
            throw new ProblemException(ProblemCode.UnusableGeometry,
                $"{UserText.Quote(crs.Name)} means the old Tokyo datum, which is about 450 m off. " +
                "To have the positions converted, send the same file with datum=tokyo.").WithReason("tokyoDatum", ("crs", crs.Name));
        }
    }

    /// <summary>The error for coordinates in a system that is not named, or is none of those that can be converted.</summary>
    public ProblemException Unconvertible(string cause, Crs crs)
    {
        var suggestsCrs = TakesCrsParameter && !IsLabelled && crs.Code is null;
        var label = crs.IsStated && !suggestsCrs ? UserText.Escape(crs.Name, 100) : null;
        return new ProblemException(ProblemCode.UnusableGeometry, $"{cause} {(suggestsCrs ? GiveCrs : "")}{conversion(crs)}")
            .WithReason("projected", ("crs", label));
    }
}
