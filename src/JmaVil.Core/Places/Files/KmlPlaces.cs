using System.Text;
using System.Xml;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads the placemarks of all folders of a KML. Name, description, address and extended data become columns.</summary>
internal sealed class KmlPlaces(BoundedXml xml, LayerBuilder layer)
{
    private readonly StringBuilder text = new();
    private readonly PlaceListBuilder list = layer.List;
    private readonly string? idProperty = layer.List.Options.IdProperty is { } name ? ColumnNames.Plain(name) : null;
    private int placemarks;
    private int addressesOnly;

    public static void Read(ReadOnlyMemory<byte> body, PlaceListBuilder list)
    {
        using var xml = new BoundedXml(body, "KML");
        using var textMemory = list.Size.Reserve(xml.BytesForLongestText());
        var check = new CoordinateCheck(
            _ => "KML must be in degrees. Export it again from the program that made it.", list.Options.IsTokyoDatum);
        new KmlPlaces(xml, new LayerBuilder(list, "placemarks", check) { IsWgs84Format = true }).ReadAll();
    }

    private void ReadAll()
    {
        const string unlinked =
            "Links to other files are not followed. In Google My Maps, export without the option that keeps data up to date.";
        var hasLinks = false;
        while (xml.Read())
        {
            if (xml.Node.NodeType == XmlNodeType.Element && xml.Name == "Placemark")
            {
                ReadPlacemark();
            }
            else if (xml.Node.NodeType == XmlNodeType.Element && xml.Name == "NetworkLink")
            {
                hasLinks = true;
            }
        }

        if (placemarks == 0)
        {
            var remedy = hasLinks ? unlinked : "Export the layers that have places.";
            throw ProblemException.InvalidBody($"The KML has no placemarks. {remedy}").WithReason("noPlaces");
        }

        layer.Finish();
        if (hasLinks)
        {
            list.Warn($"The KML has a NetworkLink. {unlinked}", "networkLink");
        }

        if (addressesOnly > 0)
        {
            list.Warn(
                $"{addressesOnly:N0} of the placemarks have only an address, and so no position. Geocode them beforehand.",
                "addressesOnly", ("count", addressesOnly));
        }
    }

    private void ReadPlacemark()
    {
        placemarks++;
        var depth = xml.Node.Depth;
        var line = xml.Node.LineNumber;
        var shape = new KmlShape(list.Parts, layer.Check);
        string? namedId = null, ownId = null, dataName = null;
        var hasAddress = false;
        var filled = new HashSet<string>();

        void SetField(string? name)
        {
            // Extended data may be called "name" too, and must not replace the placemark's own.
            var value = ReadText().Trim();
            if (name is not null && value.Length > 0 && !filled.Add(name))
            {
                name += "_2";
            }

            list.Columns.Set(name is null ? -1 : list.Columns.ColumnOf(name), value);
            var plain = ColumnNames.Plain(name ?? "");
            list.HasIdProperty |= plain == idProperty;
            namedId = plain == idProperty && value.Length > 0 ? value : namedId;
            ownId = plain == "id" && value.Length > 0 ? value : ownId;
        }

        for (var isOpen = !xml.Node.IsEmptyElement; isOpen && xml.Read() && xml.Node.Depth > depth;)
        {
            switch (xml.Node.NodeType == XmlNodeType.Element ? xml.Name : null)
            {
                case "name" or "description" when xml.Node.Depth == depth + 1:
                    SetField(xml.Name);
                    break;
                case "address" when xml.Node.Depth == depth + 1:
                    hasAddress = true;
                    SetField(xml.Name);
                    break;
                case "Data":
                    dataName = xml.Node.GetAttribute("name");
                    break;
                case "value":
                    SetField(dataName);
                    break;
                case "SimpleData":
                    SetField(xml.Node.GetAttribute("name"));
                    break;
                case "coordinates":
                    shape.AddCoordinates(ReadText());
                    break;
                case "coord":
                    shape.AddTrackPosition(ReadText());
                    break;
                case { } other:
                    shape.Open(other);
                    break;
            }
        }

        layer.AddShape(shape.Finish, namedId ?? ownId, $"Placemark {placemarks}", line);
        addressesOnly += hasAddress && list[list.Count - 1] is { HasPosition: false, Problem: null } ? 1 : 0;
    }

    /// <summary>All the text in the current element, at whose end the reader is left.</summary>
    private string ReadText()
    {
        // The coordinates of a long line are one node of many megabytes, so a first node is not copied unless others follow.
        string? first = null;
        text.Clear();
        var depth = xml.Node.Depth;
        for (var isOpen = !xml.Node.IsEmptyElement; isOpen && xml.Read() && xml.Node.Depth > depth;)
        {
            var part = xml.Node.NodeType switch
            {
                XmlNodeType.EntityReference => $"&{xml.Node.Name};",
                XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace => xml.Node.Value,
                _ => "",
            };
            if (first is null)
            {
                first = part;
            }
            else
            {
                text.Append(part);
            }
        }

        return string.Concat(first, text.ToString());
    }
}
