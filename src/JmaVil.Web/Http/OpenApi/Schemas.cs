using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Brings ASP.NET's schemas into the plain forms that SDK generators turn into plain types.</summary>
internal static class Schemas
{
    public static Task SimplifyAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
        }
        else if (type == typeof(JsonObject) || type == typeof(IReadOnlyDictionary<string, object>))
        {
            // Some generators take an object whose members are not described for one that has none.
            schema.AdditionalProperties = new OpenApiSchema();
        }
        else if (type == typeof(DateTime))
        {
            schema.Type = type == context.JsonTypeInfo.Type ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
            schema.Format = "date-time";
        }
        else if (context.JsonTypeInfo.ElementType == typeof(DateTime))
        {
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.String, Format = "date-time" };
        }
        else if (type == typeof(ulong))
        {
            // ApiJson writes 64 flags as hex digits.
            schema.Type = JsonSchemaType.String | JsonSchemaType.Null;
            schema.Format = null;
            schema.Pattern = "^[0-9a-f]{16}$";
        }
        else if (type == typeof(MultiPolygonGeometry) && schema.Properties is { } members)
        {
            // RingCoordinates has its own JSON converter, which hides the form of the coordinates from ASP.NET.
            var number = new OpenApiSchema { Type = JsonSchemaType.Number, Format = "double" };
            members["coordinates"] = ArrayOf(ArrayOf(ArrayOf(ArrayOf(number))));
        }

        // ASP.NET takes a property with no setter for one that may be null or absent.
        foreach (var property in context.JsonTypeInfo.Properties.Where(property => !property.IsGetNullable))
        {
            if (schema.Properties?.TryGetValue(property.Name, out var member) == true)
            {
                schema.Required ??= new HashSet<string>();
                schema.Required.Add(property.Name);
                if (member is OpenApiSchema inline)
                {
                    inline.Type &= ~JsonSchemaType.Null;
                }
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>An object that may be null is left out of answers instead, so "one of null and X" is just an optional X.</summary>
    public static void UnwrapOptionalReferences(OpenApiDocument document)
    {
        foreach (var properties in document.Components?.Schemas?.Values.Select(schema => schema.Properties) ?? [])
        {
            foreach (var (name, property) in properties?.ToArray() ?? [])
            {
                if (property.OneOf is [{ Type: JsonSchemaType.Null }, var reference])
                {
                    properties![name] = reference;
                }
            }
        }
    }

    private static OpenApiSchema ArrayOf(OpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };
}
