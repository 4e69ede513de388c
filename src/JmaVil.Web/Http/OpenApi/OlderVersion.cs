using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Rewrites the two forms of OpenAPI 3.1 that Microsoft.OpenApi cannot write as valid 3.0.</summary>
internal static class OlderVersion
{
    public static void Adapt(OpenApiDocument document)
    {
        GiveFilesSchemas(document);
        RewriteNullableReferences(document);
    }

    private static void GiveFilesSchemas(OpenApiDocument document)
    {
        var bodies = document.Paths.Values.SelectMany(path => path.Operations!.Values).Select(operation => operation.RequestBody);
        foreach (var content in bodies.SelectMany(body => body?.Content?.Values ?? []))
        {
            content.Schema ??= Schemas.Binary();
        }
    }

    /// <summary>OpenAPI 3.0 has no type null. It marks a type as nullable instead.</summary>
    private static void RewriteNullableReferences(OpenApiDocument document)
    {
        var properties = document.Components!.Schemas!.Values.SelectMany(schema => schema.Properties?.Values ?? []);
        foreach (var property in properties.OfType<OpenApiSchema>())
        {
            if (property.OneOf is [{ Type: JsonSchemaType.Null }, var reference])
            {
                property.Type = reference.Type | JsonSchemaType.Null;
                property.AllOf = [reference];
                property.OneOf = null;
            }
        }
    }
}
