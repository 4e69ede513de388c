using Xunit.v3;

namespace JmaVil.Testing;

/// <summary>
/// Marks a test, or every test of a class, as one that runs only when JMAVIL_SLOW_TESTS is 1. A test is slow if it takes more than
/// a few seconds, or needs outside data or any program but the .NET SDK and Node.js.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(SlowTests.TraitName, SlowTests.TraitValue)];
}
