namespace JmaVil.Web.Configuration;

/// <summary>The folder of the archive and the write key. A demo's is removed when the server ends.</summary>
internal sealed class DataDirectory : IDisposable
{
    private readonly bool isThrowAway;

    public DataDirectory(Settings settings)
    {
        Path = settings.DataDirectory;
        isThrowAway = settings.Demo;
        try
        {
            Directory.CreateDirectory(Path);
            File.Create(System.IO.Path.Combine(Path, $".probe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartException(
                $"Cannot write to the data directory {Path}: {exception.Message.TrimEnd('.')}. Choose another with --data.");
        }
    }

    public string Path { get; }

    public void Dispose()
    {
        if (isThrowAway && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}
