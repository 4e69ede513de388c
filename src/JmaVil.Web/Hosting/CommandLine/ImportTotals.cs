using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Counts an import's results, prints what it refused, and finally prints the timeline of each product that it added to.</summary>
internal sealed class ImportTotals(TextWriter output)
{
    private const int GapsListed = 20;

    private readonly long[] outcomes = new long[Enum.GetValues<IngestOutcome>().Length];
    private readonly HashSet<Product> products = [];
    private long skipped;

    public long Rejected { get; private set; }

    public void Add(IngestReport report)
    {
        foreach (var (entry, outcome) in report.Frames)
        {
            outcomes[(int)outcome]++;
            products.Add(entry.Product);
        }

        Print("skipped", report.Skipped);
        Print("rejected", report.Rejected);
        skipped += report.Skipped.Count;
        Rejected += report.Rejected.Count;
    }

    /// <summary>Prints each product's span and its longest gaps: the times that no frame's period covers.</summary>
    public void PrintTimelines(FrameCatalog catalog)
    {
        foreach (var product in Product.All.Where(products.Contains))
        {
            if (catalog[product] is not { Earliest: { } first, Latest: { } last } timeline)
            {
                continue;
            }

            var gaps = timeline.GapsBetween(first.Time, last.Time);
            output.WriteLine(
                $"{product}: {Count(timeline.Count, "frame")} from {Instant.Format(first.Time)} to {Instant.Format(last.Time)}, " +
                $"with {Count(gaps.Count, "gap")}{(gaps.Count > GapsListed ? $", of which the longest {GapsListed} are" : "")}");
            foreach (var (from, to) in gaps.OrderByDescending(gap => gap.Length).Take(GapsListed).OrderBy(gap => gap.Start))
            {
                output.WriteLine($"  nothing from {Instant.Format(from)} to {Instant.Format(to)}, {(to - from).TotalMinutes:N0} minutes");
            }
        }
    }

    public override string ToString() =>
        $"{outcomes[(int)IngestOutcome.Created]:N0} new frames, " +
        (outcomes[(int)IngestOutcome.Replaced] is var replaced and > 0 ? $"{replaced:N0} replaced, " : "") +
        $"{outcomes[(int)IngestOutcome.Unchanged]:N0} unchanged, {skipped:N0} skipped, {Rejected:N0} rejected";

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private void Print(string verdict, IReadOnlyList<Refusal> refusals)
    {
        foreach (var refusal in refusals)
        {
            output.WriteLine($"  {verdict} {refusal.Name}: {refusal.Reason}");
        }
    }
}
