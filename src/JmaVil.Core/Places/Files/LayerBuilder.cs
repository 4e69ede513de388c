namespace JmaVil.Core.Places.Files;

/// <summary>Adds the places of one file or sheet to a list. It keeps those that cannot be read, unless they are most of them.</summary>
/// <param name="list">The list.</param>
/// <param name="kind">What the file calls its places, in the plural.</param>
/// <param name="check">The check of the file's coordinates.</param>
internal sealed class LayerBuilder(PlaceListBuilder list, string kind, CoordinateCheck check)
{
    private const int MaxListed = 10;

    private readonly List<(string Where, int? Line, ProblemException Problem)> listed = [];
    private int positioned;
    private int unreadable;

    public PlaceListBuilder List => list;

    public CoordinateCheck Check => check;

    /// <param name="fact">Says which place is what.</param>
    public static ProblemException NotAPoint(string fact) =>
        new ProblemException(ProblemCode.UnusableGeometry, $"{fact}, and this route takes single points. Send it to stats.")
            .WithReason("notAPoint");

    /// <summary>Whether a problem spoils one place only. A limit, or a datum or a projection that is stated, is the whole file's.</summary>
    public bool AffectsOnePlace(ProblemException problem) =>
        problem.Code != ProblemCode.QueryTooLarge && problem.Reason != "tokyoDatum"
        && !(problem.Reason == "projected" && check.Crs.IsProjected);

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

        Add(place, id);
    }

    /// <param name="place">The place, whose own columns are set already.</param>
    /// <param name="id">The id that its file gives it, if any.</param>
    public void Add(Place place, string? id)
    {
        if (!place.HasPosition)
        {
            list.Add(place, id, kind);
            return;
        }

        positioned++;

        // A conversion keeps a feature's attributes as they were, so they count only where the file has no label of its own.
        var own = kind == PlaceListBuilder.Rows || check.Crs.IsStated ? Crs.Unstated : list.Columns.CrsOfRow();
        check.RefuseTokyo(own);
        if (check.ShiftsDatum && own.Datum != Datum.World)
        {
            var shape = PlaceList.ShapeOf(list.Options.PointsOnly ? place with { Mesh = null } : place, list.Options);
            place = Place.Of(place.Id, shape.Moved(CoordinateCheck.Shift));
            list.Converted++;
        }

        list.Add(place, id, kind);
    }

    /// <param name="problem">Why its position cannot be read.</param>
    /// <param name="id">The id that its file gives it, if any.</param>
    /// <param name="where">Such as "Line 5".</param>
    /// <param name="line">Its line or row, if it has one.</param>
    public void AddUnreadable(ProblemException problem, string? id, string where, int? line = null)
    {
        unreadable++;
        if (listed.Count < MaxListed)
        {
            listed.Add((where, line, problem));
        }

        // One position out of range among sound ones is a slip, which converting the whole file would not mend.
        var reason = problem.Reason == "projected" ? "Its position is not in degrees." : problem.Message;
        list.Add(new Place("", Point: null) { Problem = list.InFile($"{where}: {reason}"), Line = line }, id, kind);
    }

    public void Finish()
    {
        if (unreadable > positioned)
        {
            throw MostlyUnreadable();
        }

        if (check.Finish() is { } warning)
        {
            list.Warn(warning);
            list.AssumedDegrees = true;
        }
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
