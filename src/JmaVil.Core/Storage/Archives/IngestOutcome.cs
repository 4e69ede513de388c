namespace JmaVil.Core.Storage.Archives;

/// <summary>What storing a frame did to the archive.</summary>
internal enum IngestOutcome
{
    Created,
    Unchanged,
    Replaced,
}
