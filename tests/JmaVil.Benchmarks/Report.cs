namespace JmaVil.Benchmarks;

/// <summary>The table that a run prints, in Markdown.</summary>
internal sealed class Report
{
    private readonly List<string> rows = [];

    public void Add(string measure, string result, string figures)
    {
        rows.Add($"| {measure} | {result} | {figures} |");
        Console.WriteLine($"  {measure}: {result} ({figures})");
    }

    public void AddRatio(string measure, double ours, double theirs, string unit) =>
        Add(measure, Short(ours / theirs), $"{Short(ours)} ÷ {Short(theirs)} {unit}");

    public static string Short(double number) => number >= 1000 ? $"{number:N0}" : $"{number:G3}";

    public static double Median(IEnumerable<double> numbers) => numbers.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public override string ToString() => string.Join('\n', ["", "| Measure | Result | Figures |", "|---|---|---|", .. rows]);
}
