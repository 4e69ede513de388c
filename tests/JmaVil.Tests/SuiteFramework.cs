using System.Reflection;
using JmaVil.Tests;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestFramework(typeof(SuiteFramework))]

namespace JmaVil.Tests;

/// <summary>Leaves the slow tests out of a run unless they are asked for. Skipping them would print a line for each.</summary>
public sealed class SuiteFramework : XunitTestFramework
{
    protected override ITestFrameworkExecutor CreateExecutor(Assembly assembly) =>
        new Executor(new XunitTestAssembly(assembly, configFileName: null, assembly.GetName().Version));

    private sealed class Executor(IXunitTestAssembly assembly) : XunitTestFrameworkExecutor(assembly)
    {
        public override async ValueTask RunTestCases(
            IReadOnlyCollection<IXunitTestCase> testCases, IMessageSink executionMessageSink,
            ITestFrameworkExecutionOptions executionOptions, CancellationToken cancellationToken)
        {
            var chosen = testCases.Where(test => SlowTests.AreOn || !test.IsSlow()).ToList();
            var runner = new SuiteRunner(leftOut: testCases.Count - chosen.Count);
            await runner.Run(TestAssembly, chosen, new QuietSink(executionMessageSink), executionOptions, cancellationToken);
        }
    }

    /// <summary>In a terminal, dotnet test prints the output of tests that passed too. Their servers' logs are of no interest.</summary>
    private sealed class QuietSink(IMessageSink next) : IMessageSink
    {
        public bool OnMessage(IMessageSinkMessage message)
        {
            if (message is TestPassed passed)
            {
                passed.Output = ServerLog.RemoveFrom(passed.Output);
            }

            return next.OnMessage(message);
        }
    }
}
