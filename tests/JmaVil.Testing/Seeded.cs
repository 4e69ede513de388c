using CsCheck;

namespace JmaVil.Testing;

/// <summary>Runs a property on the same generated cases every time. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 20050407);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _)).ToList();
    }

    public static void Holds<T>(this Gen<T> generator, int count, Action<T> property)
    {
        foreach (var (index, value) in generator.Cases(count).Index())
        {
            try
            {
                property(value);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Case {index} failed: {value}", failure);
            }
        }
    }
}
