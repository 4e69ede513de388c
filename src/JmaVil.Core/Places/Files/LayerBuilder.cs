using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>Adds the places of one file or sheet to a list. It keeps those that cannot be read, unless they are most of them.</summary>
/// <param name="list">The list.</param>
/// <param name="kind">What the file calls its places, in the plural.</param>
/// <param name="check">The check of the file's coordinates.</param>
internal sealed class LayerBuilder(PlaceListBuilder list, string kind, CoordinateCheck check)
{
    private const int MaxListed = 10;

    private readonly List<(string Where, int? Line, ProblemException Problem)> listed = [];
    private readonly ProjectedPlaces projected = new(list, check);
    private readonly List<int> toShift = [];
    private int positioned;
    private int unreadable;

    public PlaceListBuilder List => list;

    public CoordinateCheck Check => check;

    public DatumCodes DatumCodes { get; } = new();

    /// <summary>Whether the file is GeoJSON or KML, whose specifications put them on WGS 84.</summary>
    public bool IsWgs84Format { get; init; }

    /// <summary>Whether the file says anywhere that it is on the Tokyo datum.</summary>
    public bool StatesTokyo { get; set; }

    /// <param name="fact">Says which place is what.</param>
    public static ProblemException NotAPoint(string fact) =>
        new ProblemException(ProblemCode.UnusableGeometry, $"{fact}, and this route takes single points. Send it to stats.")
            .WithReason("notAPoint");

    /// <summary>Whether a problem affects one place only. A limit or a stated datum affects the whole file.</summary>
    public static bool AffectsOnePlace(ProblemException problem) =>
        problem.Code != ProblemCode.QueryTooLarge && problem.Reason != "tokyoDatum";

    /// <summary>Adds a feature, whether or not its shape can be read.</summary>
    public void AddShape(Func<Shape> read, string? id, string where, int? line = null)
    {
        Place place;
        try
        {
            place = Place.Of("", read());
        }
        catch (ProblemException problem) when (AffectsOnePlace(problem))
        {
            AddUnreadable(problem, id, where, line);
            return;
        }

        if (place.Shape is not null && list.Options.PointsOnly)
        {
            throw NotAPoint($"{where} is not a single point");
        }

        Add(place, id, where, line);
    }

    /// <param name="place">The place, whose own columns are set already.</param>
    /// <param name="id">The id that its file gives it, if any.</param>
    /// <param name="where">Such as "Line 5".</param>
    /// <param name="line">Its line or row, if it has one.</param>
    public void Add(Place place, string? id, string where, int? line = null)
    {
        if (!place.HasPosition)
        {
            list.Add(place, id, kind);
            return;
        }

        positioned++;
        var crs = CrsOfNextPlace();
        var isTokyoDatum = list.Options.IsTokyoDatum && crs.Datum != Datum.World;
        StatesTokyo |= crs.Datum == Datum.Tokyo;
        if (isTokyoDatum)
        {
            toShift.Add(list.Count);
        }

        if (crs.IsProjected && place.Mesh is null)
        {
            projected.Add(new ProjectedPlace(list.Count, crs, isTokyoDatum, where, line));
        }

        list.Add(place, id, kind);
    }

    /// <param name="problem">Why its position cannot be read.</param>
    /// <param name="id">The id that its file gives it, if any.</param>
    /// <param name="where">Such as "Line 5".</param>
    /// <param name="line">Its line or row, if it has one.</param>
    public void AddUnreadable(ProblemException problem, string? id, string where, int? line = null) =>
        list.Add(new Place("", Point: null) { Problem = CountUnreadable(problem, where, line), Line = line }, id, kind);

    public void Finish()
    {
        foreach (var (place, problem) in projected.Convert())
        {
            positioned--;
            var text = CountUnreadable(problem, place.Where, place.Line);
            list[place.Index] = list[place.Index] with { Point = null, Shape = null, Problem = text, Line = place.Line };
        }

        if (unreadable > positioned)
        {
            throw MostlyUnreadable();
        }

        if (check.ConfirmUnlabelledDegrees())
        {
            list.WarnOfAssumedDegrees("The Shapefile has no .prj", label: null);
        }

        DatumCodes.WarnIn(list);
        toShift.RemoveAll(index => !list[index].HasPosition);
        list.ShiftableFiles.Add(new ShiftableFile(list.File, toShift, StatesTokyo, IsWgs84Format));
    }

    /// <summary>A conversion keeps a feature's attributes as they were, so they count only where the file has no label.</summary>
    private Crs CrsOfNextPlace()
    {
        if (kind == PlaceListBuilder.Rows || check.IsLabelled)
        {
            return check.Crs;
        }

        var attribute = list.Columns.CrsOfRow(DatumCodes);
        check.RefuseTokyo(attribute);
        return attribute.Datum == Datum.Unstated ? check.Crs : check.Crs with { Datum = attribute.Datum };
    }

    /// <returns>The text for the place's <see cref="Place.Problem"/>.</returns>
    private string CountUnreadable(ProblemException problem, string where, int? line)
    {
        unreadable++;
        if (listed.Count < MaxListed)
        {
            listed.Add((where, line, problem));
        }

        // One position out of range among sound ones is a typing error, which converting the whole file would not mend.
        var reason = problem.Reason == "projected" ? "Its position is not in degrees." : problem.Message;
        var text = list.InFile($"{where}: {reason}");
        list.Size.Add(text.Length * sizeof(char));
        return text;
    }

    private ProblemException MostlyUnreadable()
    {
        var (where, line, first) = listed[0];
        if (first.Code == ProblemCode.UnusableGeometry)
        {
            return first.WithDetail($"{where}: {first.Message}", ("line", line));
        }

        var problems = string.Join(' ', listed.Select(each => $"{each.Where}: {each.Problem.Message}"));
        return ProblemException.InvalidBody(
                $"Over half of the positions cannot be read: {unreadable:N0} of {unreadable + positioned:N0}. {problems}")
            .WithReason(first.Reason == "swappedAxes" ? "swappedAxes" : "badRows", ("count", unreadable), ("line", line),
                ("value", first.Values?.GetValueOrDefault("value")));
    }
}
