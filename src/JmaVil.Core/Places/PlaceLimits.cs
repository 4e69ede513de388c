namespace JmaVil.Core.Places;

/// <summary>What the places of one request may add up to.</summary>
internal static class PlaceLimits
{
    public const int BodyBytes = 64 << 20;
    public const int UnpackedBytes = 256 << 20;
    public const int ZipFiles = 10_000;
    public const int ListsInAZip = 200;
    public const int Sheets = 500;
    public const int WorkbookCells = 100_000_000;
    public const int WorkbookCharacters = 250_000_000;
    public const int RowCharacters = 16 << 20;
    public const int Places = 100_000;
    public const int Columns = 1000;
    public const int OwnCharacters = 100_000_000;
    public const int LabelCharacters = 30_000_000;
    public const int Rings = 500_000;
    public const int Vertices = 3_000_000;
    public const int Crossings = 5_000_000;
    public const int Cells = 1_000_000_000;
    public const int Steps = 500_000_000;
    public const double RadiusKm = 3000;

    public static double RequireRadius(string name, double radiusKm) => radiusKm <= RadiusKm
        ? radiusKm
        : throw new ProblemException(ProblemCode.QueryTooLarge, $"{name} is {radiusKm} km. Give at most {RadiusKm:N0} km.");

    public static ProblemException Exceeded(string limit, string remedy = "Simplify them, or send fewer at a time.") =>
        new ProblemException(ProblemCode.QueryTooLarge, $"The places are past the limit of {limit}. {remedy}")
            .WithReason("pastLimit", ("limit", limit));

    public static ProblemException RowTooLong(int line) => Exceeded($"16 million characters in a row, at line {line}");

    public static ProblemException TooManyPlaces(string kind) => Exceeded($"{Places:N0} {kind}", "Send them in several requests.");
}

/// <summary>Counts the geometry steps of one request, and throws at the limit or when the request is cancelled.</summary>
internal sealed class WorkBudget(CancellationToken cancel)
{
    private long spent;

    public void Spend(long steps)
    {
        cancel.ThrowIfCancellationRequested();
        spent += steps;
        if (spent > PlaceLimits.Steps)
        {
            throw PlaceLimits.Exceeded(
                $"{PlaceLimits.Steps:N0} steps of measuring", "Simplify them, send fewer at a time, or use cover=centre with no radiusKm.");
        }
    }
}
