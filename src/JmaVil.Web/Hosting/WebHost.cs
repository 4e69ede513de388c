using JmaVil.Core.Storage.Ingest;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting;

/// <summary>Sets up ASP.NET itself: where settings come from, what is logged, and Kestrel.</summary>
internal static class WebHost
{
    private const string RequestLog = "Microsoft.AspNetCore.Hosting.Diagnostics";

    // WebApplication.CreateBuilder is not used, because it watches the whole current folder for a changed appsettings.json.
    public static WebApplicationBuilder CreateBuilder(IReadOnlyDictionary<string, string?> given)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(WebHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        AddSettings(builder.Configuration, given);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
        });
        if (!string.IsNullOrWhiteSpace(builder.Configuration["JmaVil:ReadKey"]))
        {
            builder.Services.PostConfigure<LoggerFilterOptions>(NeverLogQueries);
        }

        builder.Services.AddServiceLifetimes();
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = IngestLimits.BodyBytes;

            // EDR clients put whole polygons in the query.
            kestrel.Limits.MaxRequestLineSize = 64 * 1024;
        });
        builder.Services.AddRouting();
        return builder;
    }

    /// <summary>A query may hold the read key. A rule that names a provider wins over others, so each provider needs its own.</summary>
    private static void NeverLogQueries(LoggerFilterOptions filters)
    {
        foreach (var provider in filters.Rules.Select(rule => rule.ProviderName).Distinct().ToList())
        {
            foreach (var category in new[] { RequestLog, "Microsoft.AspNetCore.Server.Kestrel.BadRequests" })
            {
                filters.Rules.Add(new LoggerFilterRule(provider, category, LogLevel.None, filter: null));
            }
        }
    }

    private static void AddSettings(ConfigurationManager configuration, IReadOnlyDictionary<string, string?> given)
    {
        configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Logging:LogLevel:Microsoft"] = "Warning",

            // At any level, this category costs each request a trace and a logging scope.
            [$"Logging:LogLevel:{RequestLog}"] = "None",

            // Windows' event log would otherwise get a line for each frame that is stored.
            ["Logging:EventLog:LogLevel:Default"] = "Warning",

            // A failed start is told in one line, without the host's stack trace.
            ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        });
        var environment = Environment.GetEnvironmentVariable("DOTNET_ENVIRONMENT")
            ?? Environment.GetEnvironmentVariable("ASPNETCORE_ENVIRONMENT") ?? Environments.Production;
        AddFile(configuration, "appsettings.json");
        AddFile(configuration, $"appsettings.{environment}.json");
        configuration.AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables().AddInMemoryCollection(given);
        if (string.IsNullOrEmpty(configuration["urls"]) && !configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            configuration["urls"] = "http://localhost:8080";
        }

        RequireLogLevels(configuration.GetSection("Logging"));
    }

    private static void AddFile(ConfigurationManager configuration, string name)
    {
        try
        {
            configuration.AddJsonFile(Path.GetFullPath(name), optional: true, reloadOnChange: false);
        }
        catch (InvalidDataException exception)
        {
            throw new StartException($"{name} is not valid JSON: {exception.GetBaseException().Message}");
        }
    }

    /// <summary>The host would refuse an unknown level with a stack trace that names no setting.</summary>
    private static void RequireLogLevels(IConfigurationSection logging)
    {
        var levels = logging.AsEnumerable().Where(setting => setting.Key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase));
        foreach (var (key, value) in levels)
        {
            if (!string.IsNullOrEmpty(value) && !Enum.TryParse<LogLevel>(value, ignoreCase: true, out _))
            {
                throw new StartException($"{key} {UserText.Quote(value)} must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}.");
            }
        }
    }
}
