using JmaVil.Tests.Browser;
using Xunit.v3;

namespace JmaVil.Tests;

/// <summary>
/// Starts the classes that take long first, so that a run does not end with one of them beside idle cores. An orderer would not do,
/// because xUnit starts all classes at once and lets them race for their turns. Ends by saying how many slow tests were left out.
/// </summary>
internal sealed class SuiteRunner(int leftOut) : XunitTestAssemblyRunner
{
    /// <summary>Parts of the names of collections. The last matches any.</summary>
    private static readonly string[] Order =
    [
        nameof(Stage), nameof(Web.FolderTests), ".Operations.", ".Browser.", ".Interop.", nameof(Web.ManualTests),
        nameof(Web.CommandLineTests), nameof(Core.TileDrawingTests), ".Rules.", ".Totals.", ".Web.", "",
    ];

    protected override async ValueTask<RunSummary> RunTestCollections(XunitTestAssemblyRunnerContext ctxt, Exception? exception)
    {
        // xUnit then fails each test with the reason.
        if (exception is not null)
        {
            return await base.RunTestCollections(ctxt, exception);
        }

        var total = new RunSummary();
        var counting = new Lock();
        var ordered = OrderTestCollections(ctxt)
            .OrderBy(each => Array.FindIndex(Order, each.Collection.TestCollectionDisplayName.Contains));
        var lanes = new ParallelOptions { MaxDegreeOfParallelism = ctxt.DisableParallelization ? 1 : ctxt.MaxParallelThreads };
        await Parallel.ForEachAsync(ordered, lanes, async (each, _) =>
        {
            var summary = await RunTestCollection(ctxt, each.Collection, each.TestCases);
            lock (counting)
            {
                total.Aggregate(summary);
            }
        });

        if (leftOut > 0)
        {
            TestContext.Current.SendDiagnosticMessage(
                $"Slow tests left out: {leftOut}. To run them too: dotnet test -e {SlowTests.Switch}=1");
        }

        return total;
    }
}
