using System.Text;
using System.Xml;

namespace JmaVil.Core.Places.Formats;

/// <summary>Reads a user's XML node by node. It refuses a DTD, resolves no entity, and bounds the depth and the names.</summary>
internal sealed class BoundedXml : IDisposable
{
    private const int MaxDepth = 200;
    private const int MaxNames = 10_000;

    private readonly ReadOnlyMemory<byte> body;
    private readonly string format;
    private readonly BoundedNames names = new();

    public BoundedXml(ReadOnlyMemory<byte> body, string format)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.body = body;
        this.format = format;

        // Google Earth writes prefixes that it never declares, which only this reader can pass over.
        Node = new XmlTextReader(BodyText.Open(body.TrimStart(" \t\r\n"u8)), names)
        {
            Namespaces = false,
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
        };
    }

    public XmlTextReader Node { get; }

    /// <summary>The current element's name, without its prefix.</summary>
    public string Name => Node.Name[(Node.Name.IndexOf(':') + 1)..];

    /// <summary>The most memory that reading one node may take. Its text is held whole, twice over, in UTF-16.</summary>
    public long BytesForLongestText()
    {
        var longest = 0;
        foreach (var run in body.Span.Split((byte)'<'))
        {
            longest = Math.Max(longest, run.End.Value - run.Start.Value);
        }

        return 2L * sizeof(char) * longest;
    }

    public bool Read()
    {
        try
        {
            names.InNode = 0;
            return Node.Depth <= MaxDepth ? Node.Read() : throw PlaceLimits.Exceeded($"{MaxDepth} levels of XML", "Flatten the folders.");
        }
        catch (XmlException exception)
        {
            throw body.Span[..Math.Min(body.Length, 4096)].IndexOf("<!DOCTYPE"u8) >= 0
                ? FileProblems.Unsupported($"{format} with a DOCTYPE", "Entities are never resolved. Delete the declaration.")
                : FileProblems.Damaged(format, exception);
        }
    }

    public void Dispose() => Node.Dispose();

    /// <summary>Limits XML names, since XmlTextReader never frees one and loads all of an element's attributes at once.</summary>
    private sealed class BoundedNames : NameTable
    {
        private int distinct;

        public int InNode { get; set; }

        public override string Add(char[] key, int start, int len)
        {
            var known = Get(key, start, len);
            InNode++;
            distinct += known is null ? 1 : 0;
            if (InNode > MaxNames || distinct > MaxNames)
            {
                throw PlaceLimits.Exceeded($"{MaxNames:N0} names of XML elements and attributes", "Export the file again.");
            }

            return known ?? base.Add(key, start, len);
        }
    }
}
