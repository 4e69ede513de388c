using System.Security.Cryptography;
using System.Text;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Web.Configuration;

/// <summary>The secret that writing needs, from the settings or from the data directory.</summary>
internal sealed class WriteKey
{
    private readonly Secret secret;

    private WriteKey(string key, string location)
    {
        secret = new Secret($"The write key {location}", key);
        Location = location;
    }

    /// <summary>Where the operator finds the key.</summary>
    public string Location { get; }

    public static WriteKey Load(Settings settings, Func<DataDirectory> directory)
    {
        if (settings is { WriteKey: null, Postgres: not null })
        {
            throw new StartException("JmaVil:WriteKey must be set with PostgreSQL, so that all servers share it. Set JmaVil__WriteKey.");
        }

        var key = settings.WriteKey is { } given ? new WriteKey(given, "in the setting JmaVil:WriteKey") : FromFile(directory());
        if (settings.ReadKey is { } readKey && key.Matches(readKey.Text))
        {
            throw new StartException("JmaVil:ReadKey is the same as the write key, so every reader could write. Choose another.");
        }

        return key;
    }

    public bool Matches(ReadOnlySpan<char> offered) => secret.Matches(offered);

    /// <summary>Reads write.key, which the first start makes.</summary>
    private static WriteKey FromFile(DataDirectory directory)
    {
        var path = Path.Combine(directory.Path, "write.key");
        try
        {
            var key = File.Exists(path) ? File.ReadAllText(path).Trim() : "";
            return new WriteKey(key.Length > 0 ? key : Create(path), $"in {path}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartException($"Cannot use {path}: {exception.Message.TrimEnd('.')}. Mend that, or set JmaVil:WriteKey.");
        }
    }

    private static string Create(string path)
    {
        var key = RandomNumberGenerator.GetHexString(48, lowercase: true);
        using var file = PrivateFile.Create(path);
        file.Write(Encoding.ASCII.GetBytes($"{key}\n"));
        file.Flush(flushToDisk: true);
        return key;
    }
}
