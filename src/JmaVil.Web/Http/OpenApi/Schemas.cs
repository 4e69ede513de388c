using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Brings ASP.NET's schemas into the plain forms that SDK generators turn into plain types.</summary>
internal static class Schemas
{
    public const string BinaryFormat = "binary";

    public static OpenApiSchema Binary() => new() { Type = JsonSchemaType.String, Format = BinaryFormat };

    public static OpenApiSchema NullOr(IOpenApiSchema schema) =>
        new() { OneOf = [new OpenApiSchema { Type = JsonSchemaType.Null }, schema] };

    /// <summary>A type's name in generated clients: its own, unless it has a <see cref="DisplayNameAttribute"/>.</summary>
    public static string? NameOf(JsonTypeInfo type) =>
        type.Type.GetCustomAttribute<DisplayNameAttribute>()?.DisplayName ?? OpenApiOptions.CreateDefaultSchemaReferenceId(type);

    public static Task SimplifyAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;

        // openapi-typescript makes a field with a default a required one.
        schema.Default = null;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = schema.Enum?.Where(value => value?.GetValueKind() == JsonValueKind.String).ToList();
        }
        else if (type == typeof(IReadOnlyDictionary<string, object>))
        {
            // Some generators take an object whose members are not described for one that has none.
            schema.AdditionalProperties = new OpenApiSchema();
        }
        else if (context.JsonTypeInfo.Kind == JsonTypeInfoKind.Dictionary && HasNullableValues(context.JsonPropertyInfo))
        {
            ((OpenApiSchema)schema.AdditionalProperties!).Type |= JsonSchemaType.Null;
        }
        else if (context.JsonTypeInfo.ElementType == typeof(object))
        {
            schema.Items = new OpenApiSchema();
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
        foreach (var property in context.JsonTypeInfo.Properties.Where(
            property => !property.IsGetNullable && !IsOmittedAtDefault(property)))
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

    /// <summary>
    /// An optional object or list is left out of answers while it is null, so it need not be nullable as well. Numbers and enums stay
    /// nullable, since NSwag's client would read an absent one as 0 or as the first value.
    /// </summary>
    public static void UnwrapOptionalObjects(OpenApiDocument document)
    {
        foreach (var schema in document.Components!.Schemas!.Values)
        {
            foreach (var (name, property) in schema.Properties?.Where(pair => schema.Required?.Contains(pair.Key) != true).ToList() ?? [])
            {
                if (property.OneOf is [{ Type: JsonSchemaType.Null }, { Enum: null or [] } reference])
                {
                    schema.Properties![name] = reference;
                }
                else if (property is OpenApiSchema { Type: JsonSchemaType.Array | JsonSchemaType.Null } list)
                {
                    list.Type = JsonSchemaType.Array;
                }
            }
        }
    }

    private static bool IsOmittedAtDefault(JsonPropertyInfo property) =>
        (property.AttributeProvider as MemberInfo)?.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition
        == JsonIgnoreCondition.WhenWritingDefault;

    /// <summary>ASP.NET does not see the question mark in <c>IReadOnlyDictionary&lt;string, string?&gt;</c>.</summary>
    private static bool HasNullableValues(JsonPropertyInfo? dictionary) => dictionary?.AttributeProvider is PropertyInfo property
        && new NullabilityInfoContext().Create(property).GenericTypeArguments is [_, { ReadState: NullabilityState.Nullable }];

    private static OpenApiSchema ArrayOf(OpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };
}
