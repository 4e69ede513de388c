using System.Text.Json;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Takes the members of JSON objects as the own columns of places.</summary>
internal sealed class JsonProperties(PlaceListBuilder list)
{
    private char[] buffer = new char[256];

    /// <summary>Sets the next place's fields, and gives its id: the <c>idProperty</c>, or else its own.</summary>
    public string? Read(JsonSlice properties, JsonSlice ownId)
    {
        if (properties.IsObject)
        {
            SetFields(properties);
        }

        var named = list.Options.IdProperty is { } property ? properties.Member(property).Text : null;
        list.HasIdProperty |= named is not null;
        return named ?? ownId.Text;
    }

    private void SetFields(JsonSlice properties)
    {
        for (var reader = properties.Reader(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            var column = list.Columns.ColumnOf(properties.TextAt(ref reader, ref buffer));
            reader.Read();
            list.Columns.Set(column, properties.TextAt(ref reader, ref buffer));
        }
    }
}
