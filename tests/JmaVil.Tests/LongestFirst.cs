using JmaVil.Tests;
using JmaVil.Tests.Browser;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace JmaVil.Tests;

/// <summary>Starts the tests that wait for other programs first, so that the run does not end on one of them and idle cores.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Order = [nameof(Chromium), ".Operations.", ".Interop.", ".Web.", ""];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. testCollections.OrderBy(each => Array.FindIndex(Order, each.TestCollectionDisplayName.Contains))];
}
