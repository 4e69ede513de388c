namespace JmaVil.Web.Http;

/// <summary>
/// Describes, for the API document, a body that the handler reads itself. <c>Accepts</c> would refuse other content types.
/// </summary>
internal sealed record RequestBody(string ContentType, Type Shape, string? ExampleJson = null);
