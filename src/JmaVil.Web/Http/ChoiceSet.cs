using System.Text.Json;

namespace JmaVil.Web.Http;

/// <summary>A closed set of strings. The API document has one enum for it, which all its parameters and fields refer to.</summary>
/// <param name="Name">The name of the enum in a generated client.</param>
/// <param name="Values">The default first, if there is one, since an unset enum has its first value in some clients.</param>
internal sealed record ChoiceSet(string Name, IReadOnlyList<string> Values)
{
    /// <summary>The members of an enum, as JSON answers spell them.</summary>
    public static ChoiceSet Of<T>()
        where T : struct, Enum => new(typeof(T).Name, Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.CamelCase.ConvertName));
}
