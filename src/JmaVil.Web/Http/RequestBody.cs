namespace JmaVil.Web.Http;

/// <summary>
/// Describes, for the API document, a body that the handler reads itself. <c>Accepts</c> would refuse other content types.
/// A generated C# method takes one kind of body: the JSON shape if there is one, and otherwise a stream. Of a route's several, the
/// last counts.
/// </summary>
/// <param name="Description">What to send.</param>
/// <param name="JsonShape">Null for a file of any kind.</param>
/// <param name="Example">JSON for a shape, and otherwise a file's text.</param>
internal sealed record RequestBody(string Description, Type? JsonShape = null, string? Example = null)
{
    /// <summary>A second JSON shape that may be sent, and the name of the choice of the two. NSwag's client has only the first.</summary>
    public (string Name, Type Shape)? Alternative { get; init; }

    /// <summary>Whether a file may be sent in place of the JSON shape.</summary>
    public bool IsAlsoFile { get; init; }
}
