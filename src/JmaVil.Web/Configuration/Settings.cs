using System.Net;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Configuration;

/// <summary>The operator's settings, checked once at the start.</summary>
internal sealed class Settings
{
    private const int SmallestGridMegabytes = 16;

    private readonly IConfigurationSection section;
    private readonly List<string> known = [];
    private readonly List<string> lists = [];

    public Settings(IConfigurationRoot configuration, bool demo)
    {
        section = configuration.GetSection("JmaVil");
        Demo = demo;
        var dataDirectory = Text("DataDirectory") ?? "data";
        DataDirectory = FullPath(demo ? Path.Combine(Path.GetTempPath(), $"jmavil-demo-{Guid.NewGuid():N}") : dataDirectory);
        WatchDirectory = ReadWatchDirectory();
        RescanInterval = TimeSpan.FromSeconds(Integer("RescanSeconds", min: 1) ?? 30);
        Replace = Flag("Replace") ?? false;
        WriteKey = Text("WriteKey");
        ReadKey = Text("ReadKey") is { } readKey ? new Secret("JmaVil:ReadKey", readKey) : null;
        AllowedOrigins = ReadAllowedOrigins();
        Postgres = !demo && configuration.GetConnectionString("Postgres") is { Length: > 0 } postgres ? postgres : null;
        KeepDays = Integer("KeepDays", min: 1);
        KeepDaysByProduct = ReadKeepDaysByProduct(configuration);
        GridCacheBytes = (long)(Integer("Cache:GridMegabytes", min: SmallestGridMegabytes) ?? 256) << 20;
        TileCacheBytes = (long)(Integer("Cache:TileMegabytes", min: 0) ?? 128) << 20;
        QueryTimeLimit = TimeSpan.FromSeconds(Integer("QuerySeconds", min: 1) ?? 120);
        BuildSummaries = Flag("BuildSummaries") ?? true;
        WarmUp = Flag("WarmUp") ?? true;
        PublicBaseUrl = ReadPublicBaseUrl();
        TrustedProxies = Networks("TrustedProxies");
        WebhookNetworks = Networks("WebhookNetworks");
        WebhookProxy = ReadWebhookProxy();
        Mail = MailSettings.Parse(Text("Smtp"), Text("MailFrom"));
        StaleMinutes = Integer("StaleMinutes", min: 1);
        KeepNoticeDays = Integer("KeepNoticeDays", min: 1) ?? 400;
        RefuseUnknown();
    }

    public bool Demo { get; }

    /// <summary>A full path. In a demo it is a throw-away one.</summary>
    public string DataDirectory { get; }

    /// <summary>A full path.</summary>
    public string? WatchDirectory { get; }

    public TimeSpan RescanInterval { get; }

    /// <summary>Whether imported and watched files replace stored frames.</summary>
    public bool Replace { get; }

    public string? WriteKey { get; }

    /// <summary>Null if anyone may read.</summary>
    public Secret? ReadKey { get; }

    /// <summary>The origins whose pages may read answers, as browsers write them. Null allows all.</summary>
    public IReadOnlySet<string>? AllowedOrigins { get; }

    /// <summary>A connection string, which may hold a password.</summary>
    public string? Postgres { get; }

    public int? KeepDays { get; }

    /// <summary>Overrides <see cref="KeepDays"/> for the products that it has.</summary>
    public IReadOnlyDictionary<Product, int> KeepDaysByProduct { get; }

    public long GridCacheBytes { get; }

    public long TileCacheBytes { get; }

    public TimeSpan QueryTimeLimit { get; }

    public bool BuildSummaries { get; }

    public bool WarmUp { get; }

    /// <summary>With no slash at its end.</summary>
    public string? PublicBaseUrl { get; }

    public IReadOnlyList<IPNetwork> TrustedProxies { get; }

    /// <summary>The networks that notices may be posted to, besides the public internet.</summary>
    public IReadOnlyList<IPNetwork> WebhookNetworks { get; }

    /// <summary>The HTTP proxy that notices are posted through. It may hold a password.</summary>
    public Uri? WebhookProxy { get; }

    /// <summary>Null if the server sends no mail.</summary>
    public MailSettings? Mail { get; }

    /// <summary>How long a watch with no setting of its own goes without a frame before it says so.</summary>
    public int? StaleMinutes { get; }

    /// <summary>How long the notices and the log of a watch are kept.</summary>
    public int KeepNoticeDays { get; }

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static IPNetwork ParseNetwork(string key, string text)
    {
        if (IPNetwork.TryParse(text, out var network))
        {
            return network;
        }

        // IPAddress would read a bare number as an address too.
        if (IPAddress.TryParse(text, out var address) && text.AsSpan().ContainsAny('.', ':'))
        {
            return new IPNetwork(address, 8 * address.GetAddressBytes().Length);
        }

        throw new StartException($"JmaVil:{key} has {UserText.Quote(text)}. Give addresses or networks, such as 127.0.0.1,10.0.0.0/8.");
    }

    private static string ParseOrigin(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            throw new StartException(
                $"JmaVil:AllowedOrigins has {UserText.Quote(text)}. Give origins with no path, such as https://gis.example.org, or none.");
        }

        var host = url.HostNameType == UriHostNameType.Dns ? url.IdnHost : url.Host;
        return url.IsDefaultPort ? $"{url.Scheme}://{host}" : $"{url.Scheme}://{host}:{url.Port}";
    }

    /// <summary>A misspelt setting would otherwise be ignored in silence.</summary>
    private void RefuseUnknown()
    {
        foreach (var (key, value) in section.AsEnumerable(makePathsRelative: true))
        {
            var isItem = lists.Contains(ConfigurationPath.GetParentPath(key), StringComparer.OrdinalIgnoreCase);
            if (!string.IsNullOrEmpty(value) && !isItem && !known.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                throw new StartException($"JmaVil:{key} is not a setting. The settings are {string.Join(", ", known)}.");
            }
        }
    }

    private string? Text(string key)
    {
        known.Add(key);
        return string.IsNullOrWhiteSpace(section[key]) ? null : section[key]?.Trim();
    }

    private int? Integer(string key, int min) =>
        Text(key) is { } text ? Numbers.ParseInteger($"JmaVil:{key}", text, min, max: 1_000_000) : null;

    /// <summary>The items of a text with commas, or of an array in appsettings.json.</summary>
    private string[] List(string key)
    {
        lists.Add(key);
        var items = section.GetSection(key).GetChildren().Select(item => item.Value);
        var text = Text(key) ?? string.Join(',', items);
        return text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private bool? Flag(string key) => Text(key) switch
    {
        null => null,
        var text when bool.TryParse(text, out var flag) => flag,
        var text => throw new StartException($"JmaVil:{key} {UserText.Quote(text)} must be true or false."),
    };

    private IPNetwork[] Networks(string key) => Array.ConvertAll(List(key), text => ParseNetwork(key, text));

    private HashSet<string>? ReadAllowedOrigins() => List("AllowedOrigins") switch
    {
        [] or ["*"] => null,
        ["none"] => [],
        var origins => origins.Select(ParseOrigin).ToHashSet(),
    };

    /// <summary>
    /// Shells allow no hyphen in a variable's name, so <c>_</c> may stand for <c>-</c>. The sources are read in order, so that the
    /// environment overrides appsettings.json even if the two spell a product differently.
    /// </summary>
    private Dictionary<Product, int> ReadKeepDaysByProduct(IConfigurationRoot configuration)
    {
        const string key = "KeepDaysByProduct";
        lists.Add(key);
        if (Text(key) is not null)
        {
            throw new StartException($"JmaVil:{key} needs a product, as in JmaVil:{key}:intensity-250m=30.");
        }

        var texts = new Dictionary<Product, string?>();
        foreach (var source in configuration.Providers)
        {
            foreach (var setting in section.GetSection(key).GetChildren())
            {
                var product = Product.Find(setting.Key.Replace('_', '-').ToLowerInvariant()) ?? throw new StartException(
                    $"JmaVil:{key} has {UserText.Quote(setting.Key)}, which is no product. Use one of {string.Join(", ", Product.All)}.");
                if (source.TryGet(setting.Path, out var text))
                {
                    texts[product] = text;
                }
            }
        }

        return texts.Where(each => !string.IsNullOrWhiteSpace(each.Value)).ToDictionary(
            each => each.Key, each => Numbers.ParseInteger($"JmaVil:{key}:{each.Key}", each.Value!, min: 1, max: 1_000_000));
    }

    private string? ReadWatchDirectory() => Text("WatchDirectory") switch
    {
        null => null,
        var path when Directory.Exists(path) => FullPath(path),
        var path => throw new StartException($"--watch: there is no folder {FullPath(path)}. Create it, or name another."),
    };

    /// <summary>The error does not quote the setting, which may hold a password.</summary>
    private Uri? ReadWebhookProxy()
    {
        if (Text("WebhookProxy") is not { } text)
        {
            return null;
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "" }
            ? url
            : throw new StartException(
                "JmaVil:WebhookProxy must be a URL such as http://proxy.example.org:8080 or http://user:password@proxy.example.org:8080. " +
                "Percent-encode signs in the user and password, as %40 for @.");
    }

    private string? ReadPublicBaseUrl()
    {
        if (Text("PublicBaseUrl") is not { } text)
        {
            return null;
        }

        return Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            ? url.AbsoluteUri.TrimEnd('/')
            : throw new StartException(
                $"JmaVil:PublicBaseUrl {UserText.Quote(text)} must be a plain URL, such as https://example.org/radar.");
    }
}
