namespace JmaVil.Core.Storage.Ingest;

/// <summary>A file in an upload: its printable path through the wrappers, its own name as given, and its nesting depth.</summary>
internal sealed record Member(string Name, string FileName, int Depth)
{
    public Member Child(string file) => new($"{Name}/{UserText.Escape(file, maxLength: 200)}", file, Depth);
}
