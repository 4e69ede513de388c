using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Runtime.Problems;

namespace JmaVil.Fuzz;

/// <summary>Reads a body of places and finds their cells. Any exception other than a ProblemException is a bug.</summary>
internal static class PlaceTarget
{
    private static readonly PlaceOptions[] Readings =
    [
        new("name", PointsOnly: true), new(Cover: CoverRule.Exact, Merge: true), new(KeepColumns: true, IsTokyoDatum: true),
        new(RadiusKm: 2) { Crs = "EPSG:6677", ReaderVersion = PlaceOptions.CurrentReaderVersion },
    ];

    public static void Try(Stream input, string kind)
    {
        using var bytes = new MemoryStream();
        input.CopyTo(bytes);
        var body = PlaceSeeds.BodyOf(bytes.ToArray(), kind);
        foreach (var options in Readings)
        {
            try
            {
                var places = PlaceReader.Read(body, options, maxBytes: 512 << 20);
                foreach (var (_, cover) in places.CoversIn(Grid.TwoAndAHalfKilometres, CancellationToken.None))
                {
                    Check(cover, Grid.TwoAndAHalfKilometres);
                }
            }
            catch (ProblemException)
            {
            }
        }
    }

    private static void Check(Cover cover, Grid grid)
    {
        var next = 0;
        foreach (var run in cover.Runs)
        {
            var first = grid.IndexOf(new Cell(run.Row, run.FirstColumn));
            next = first >= next && run is { FirstColumn: >= 0, Length: > 0 } && run.EndColumn <= grid.Columns && run.Row < grid.Rows
                ? first + run.Length
                : throw new InvalidOperationException($"{run} is out of order, or off the grid.");
        }

        if (cover.Shares?.TrueForAll(share => share is > 0 and <= 1) == false || !double.IsFinite(cover.Line?.LengthKm ?? 0))
        {
            throw new InvalidOperationException("A share or a length is impossible.");
        }
    }
}
