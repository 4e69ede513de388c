namespace JmaVil.Web.Hosting;

/// <summary>The operator's settings, checked once at the start.</summary>
internal sealed class Settings
{
    private const int SmallestGridMegabytes = 16;

    private static readonly string[] Known =
        ["DataDirectory", "WatchDirectory", "RescanSeconds", "WriteKey", "Cache:GridMegabytes", "Cache:TileMegabytes", "PublicBaseUrl", "QuerySeconds"];

    private readonly IConfigurationSection section;

    public Settings(IConfiguration configuration, bool demo)
    {
        section = configuration.GetSection("JmaVil");
        RefuseUnknown();
        Demo = demo;
        DataDirectory = demo
            ? Path.Combine(Path.GetTempPath(), $"jmavil-demo-{Guid.NewGuid():N}")
            : FullPath(Text("DataDirectory") ?? "data");
        WatchDirectory = ReadWatchDirectory();
        RescanInterval = TimeSpan.FromSeconds(Integer("RescanSeconds", min: 1) ?? 30);
        WriteKey = Text("WriteKey");
        GridCacheBytes = (long)(Integer("Cache:GridMegabytes", min: SmallestGridMegabytes) ?? 256) << 20;
        TileCacheBytes = (long)(Integer("Cache:TileMegabytes", min: 0) ?? 128) << 20;
        QueryTimeLimit = TimeSpan.FromSeconds(Integer("QuerySeconds", min: 1) ?? 120);
        PublicBaseUrl = ReadPublicBaseUrl();
    }

    public bool Demo { get; }

    /// <summary>A full path. In a demo it is a throw-away one.</summary>
    public string DataDirectory { get; }

    /// <summary>A full path.</summary>
    public string? WatchDirectory { get; }

    public TimeSpan RescanInterval { get; }

    public string? WriteKey { get; }

    public long GridCacheBytes { get; }

    public long TileCacheBytes { get; }

    public TimeSpan QueryTimeLimit { get; }

    /// <summary>With no slash at its end.</summary>
    public string? PublicBaseUrl { get; }

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>A misspelt setting would otherwise be ignored in silence.</summary>
    private void RefuseUnknown()
    {
        foreach (var (key, value) in section.AsEnumerable(makePathsRelative: true))
        {
            if (value is not null && !Known.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                throw new StartException($"JmaVil:{key} is not a setting. The settings are {string.Join(", ", Known)}.");
            }
        }
    }

    private string? Text(string key) => string.IsNullOrWhiteSpace(section[key]) ? null : section[key]?.Trim();

    private int? Integer(string key, int min) => Text(key) is { } text ? Numbers.ParseInteger($"JmaVil:{key}", text, min, max: 1_000_000) : null;

    private string? ReadWatchDirectory() => Text("WatchDirectory") switch
    {
        null => null,
        var path when Directory.Exists(path) => FullPath(path),
        var path => throw new StartException($"--watch: there is no folder {FullPath(path)}. Create it, or name another."),
    };

    private string? ReadPublicBaseUrl()
    {
        if (Text("PublicBaseUrl") is not { } text)
        {
            return null;
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            ? url.AbsoluteUri.TrimEnd('/')
            : throw new StartException($"JmaVil:PublicBaseUrl {UserText.Quote(text)} must be a plain URL, such as https://example.org/radar.");
    }
}
