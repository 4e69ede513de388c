using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Files;

/// <summary>Validates a file's coordinates against its stated CRS. Only degrees on WGS 84 or JGD pass.</summary>
/// <param name="conversion">Says how to convert the file, given its coordinate system.</param>
/// <param name="convertsTokyo">Whether the user asked for the Tokyo datum to be converted.</param>
internal sealed class CoordinateCheck(Func<Crs, string> conversion, bool convertsTokyo = false)
{
    private Crs? projectedLabel;
    private long verticesInRange;
    private long verticesInJapan;

    /// <summary>What the file says of the coordinates that come next.</summary>
    public Crs Crs { get; private set; } = Crs.Unstated;

    /// <summary>Whether the file should have a label and has none, so that degrees must show themselves as such.</summary>
    public bool LacksLabel { get; init; }

    public bool ShiftsDatum => convertsTokyo && Crs.Datum != Datum.World;

    /// <summary>The remedy for a file that GDAL reads.</summary>
    public static string Command(string? code, string rest)
    {
        var hint = code is null ? ", with its EPSG code for CODE, such as 6677 for Japan's zone IX" : "";
        return $"Convert it to WGS 84{hint}: ogr2ogr -s_srs {code ?? "EPSG:CODE"} -t_srs EPSG:4326 {rest}";
    }

    public static Vertex Shift(Vertex vertex)
    {
        var (longitude, latitude) = TokyoDatum.ToWorld(vertex.Longitude, vertex.Latitude);
        return new Vertex(longitude, latitude);
    }

    public void Label(Crs crs)
    {
        Crs = crs;
        if (crs.IsProjected)
        {
            projectedLabel = crs;
        }
        else if (crs.Datum == Datum.Other)
        {
            throw Projected($"The crs {UserText.Quote(crs.Name)} is projected, or on another datum.");
        }
        else
        {
            RefuseTokyo(crs);
        }
    }

    /// <summary>Checks that a position is longitude, then latitude, in degrees.</summary>
    public Vertex Vertex(double x, double y, string place)
    {
        if (Math.Abs(x) <= 180 && Math.Abs(y) <= 90)
        {
            if (Crs.IsProjected || LacksLabel)
            {
                verticesInRange++;
                verticesInJapan += Crs.IsInJapan(x, y) ? 1 : 0;
            }

            return new Vertex(x, y);
        }

        if (Math.Abs(x) <= 90 && Math.Abs(y) <= 180 && (!Crs.IsProjected || Crs.IsInJapan(y, x)))
        {
            throw new ProblemException(
                ProblemCode.UnusableGeometry, $"{place} has the position [{x}, {y}], whose axes are swapped. Write longitude first.")
                .WithReason("swappedAxes");
        }

        throw Projected(Crs.IsProjected
            ? $"The coordinates are projected, under {UserText.Quote(Crs.Name)}."
            : $"{place} has the position [{x}, {y}], which is not in degrees. The file may be projected.");
    }

    /// <summary>Call it after the last position.</summary>
    /// <returns>A warning if the coordinates were read as degrees in spite of their label; else null.</returns>
    public string? Finish()
    {
        if (verticesInRange == 0)
        {
            return projectedLabel is null
                ? null
                : throw Projected($"The coordinates are projected, under {UserText.Quote(projectedLabel.Name)}.");
        }

        var label = projectedLabel is null
            ? "The Shapefile has no .prj"
            : $"The label {UserText.Quote(projectedLabel.Name)} stands for metres";
        if (2 * verticesInJapan <= verticesInRange)
        {
            throw new ProblemException(ProblemCode.UnusableGeometry,
                $"{label}, and the coordinates could be metres or degrees. Give the file its true coordinate system in a GIS, " +
                "and export it in WGS 84.").WithReason("projected", ("crs", projectedLabel?.Name));
        }

        RefuseTokyo(projectedLabel ?? Crs.Unstated);
        return $"{label}, but the coordinates are plainly degrees in Japan, and were read so.";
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

    private ProblemException Projected(string cause) =>
        new ProblemException(ProblemCode.UnusableGeometry, $"{cause} {conversion(Crs)}")
            .WithReason("projected", ("crs", Crs.IsStated ? UserText.Escape(Crs.Name, 100) : null));
}
