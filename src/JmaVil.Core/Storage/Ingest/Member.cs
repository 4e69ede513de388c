namespace JmaVil.Core.Storage.Ingest;

/// <summary>A file in an upload: the name that leads to it, fit to print; its own name as given; and how many wrappers it is in.</summary>
internal sealed record Member(string Name, string FileName, int Depth)
{
    public Member Holding(string file) => new($"{Name}/{UserText.Escape(file, maxLength: 200)}", file, Depth);
}
