using System.Reflection;
using JmaVil.Tests;
using JmaVil.Tests.Browser;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestFramework(typeof(LongestFirst))]

namespace JmaVil.Tests;

/// <summary>
/// Starts the classes that take long first, so that a run does not end with one of them beside idle cores. An orderer would not do,
/// because xUnit starts all classes at once and lets them race for their turns.
/// </summary>
public sealed class LongestFirst : XunitTestFramework
{
    /// <summary>Parts of the names of collections. The last matches any.</summary>
    private static readonly string[] Order =
    [
        nameof(Stage), nameof(Web.FolderTests), ".Operations.", ".Browser.", ".Interop.", nameof(Web.ManualTests),
        nameof(Web.CommandLineTests), nameof(Core.TileDrawingTests), ".Web.", "",
    ];

    protected override ITestFrameworkExecutor CreateExecutor(Assembly assembly) =>
        new Executor(new XunitTestAssembly(assembly, configFileName: null, assembly.GetName().Version));

    private sealed class Executor(IXunitTestAssembly assembly) : XunitTestFrameworkExecutor(assembly)
    {
        public override async ValueTask RunTestCases(
            IReadOnlyCollection<IXunitTestCase> testCases, IMessageSink executionMessageSink,
            ITestFrameworkExecutionOptions executionOptions, CancellationToken cancellationToken)
        {
            var chosen = testCases.Where(test => SlowTests.AreOn || !test.IsSlow()).ToList();
            await new Runner().Run(TestAssembly, chosen, executionMessageSink, executionOptions, cancellationToken);
        }
    }

    private sealed class Runner : XunitTestAssemblyRunner
    {
        protected override async ValueTask<RunSummary> RunTestCollections(XunitTestAssemblyRunnerContext ctxt, Exception? exception)
        {
            // xUnit then fails each test with the reason.
            if (exception is not null)
            {
                return await base.RunTestCollections(ctxt, exception);
            }

            var (total, counting) = (new RunSummary(), new Lock());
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
            return total;
        }
    }
}
