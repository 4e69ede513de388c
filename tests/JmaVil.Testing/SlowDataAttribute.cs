using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

namespace JmaVil.Testing;

/// <summary>Takes the place of <see cref="InlineDataAttribute"/> for a slow row of a theory whose other rows are quick.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class SlowDataAttribute(params object?[] data) : DataAttribute
{
    public object?[] Data { get; } = data;

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker) =>
        new([new TheoryDataRow(Data).AsSlow()]);

    public override bool SupportsDiscoveryEnumeration() => true;
}
