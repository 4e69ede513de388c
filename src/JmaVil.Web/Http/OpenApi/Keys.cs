using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>The two keys in the API document. Both are always declared, so that one client serves every server.</summary>
internal static class Keys
{
    private const string Write = "writeKey", Read = "readKey";

    /// <summary>Declares the keys, and that either reads. An empty alternative means that this server needs none for reading.</summary>
    public static void Declare(OpenApiDocument document, bool hasReadKey)
    {
        document.AddComponent<IOpenApiSecurityScheme>(
            Write, Bearer("The write key, which also reads. The server says where it is when it starts."));
        document.AddComponent<IOpenApiSecurityScheme>(
            Read, Bearer("The read key, if the server has one. It is also taken as the password of Basic authentication, or as `key`."));
        document.Security = [Requirement(Read, document), Requirement(Write, document)];
        if (!hasReadKey)
        {
            document.Security.Add([]);
        }
    }

    public static bool AreTakenBy(OpenApiOperationTransformerContext context) =>
        !ReadKeyMiddleware.IsOpen($"/{context.Description.RelativePath}");

    /// <summary>Null for an operation that reads, to which the document's own requirements apply.</summary>
    public static List<OpenApiSecurityRequirement>? RequiredBy(OpenApiOperationTransformerContext context)
    {
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<WriteKeyMetadata>().Any())
        {
            return [Requirement(Write, context.Document!)];
        }

        return AreTakenBy(context) ? null : [];
    }

    private static OpenApiSecurityRequirement Requirement(string key, OpenApiDocument document) =>
        new() { [new OpenApiSecuritySchemeReference(key, document)] = [] };

    private static OpenApiSecurityScheme Bearer(string description) =>
        new() { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = description };
}
