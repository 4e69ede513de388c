using System.CommandLine;
using System.CommandLine.Help;
using System.Text.RegularExpressions;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>What the command line asks for.</summary>
internal sealed partial record Arguments
{
    public bool Demo { get; init; }

    public IReadOnlyList<string> Imports { get; init; } = [];

    public bool ExitsAfterImport { get; init; }

    public string? Export { get; init; }

    /// <summary>Settings by their ASP.NET keys. They win over the environment and appsettings.json.</summary>
    public IReadOnlyDictionary<string, string?> Settings { get; init; } = new Dictionary<string, string?>();

    public static Task<int> ParseAndRunAsync(string[] args, Func<Arguments, Task<int>> run)
    {
        var demo = new Option<bool>("--demo") { Description = "Serve synthetic VIL and rain from a throw-away archive." };
        var data =
            new Option<string>("--data") { HelpName = "DIR", Description = "Keep the archive and the write key here. [default: data]" };
        var import = new Option<string[]>("--import")
        {
            HelpName = "PATH",
            Description = "Take in a file, or a folder with its subfolders, before serving. May be repeated.",
            AllowMultipleArgumentsPerToken = true,
        };
        var exit = new Option<bool>("--exit") { Description = "Exit after --import, with status 1 if anything was rejected." };
        var replace = new Option<bool>("--replace") { Description = "Let imported and watched files replace stored frames." };
        var export =
            new Option<string>("--export") { HelpName = "DIR", Description = "Write every stored message into a folder, and exit." };
        var watch =
            new Option<string>("--watch") { HelpName = "DIR", Description = "Take in the files that are in a folder, or appear in it." };
        var urls = new Option<string>("--urls") { HelpName = "URLS", Description = "Listen here. [default: http://localhost:8080]" };
        var command = new Command("jmavil", """
            Serves the Japan Meteorological Agency's radar VIL and rain as points, totals, histories and maps.
            Any setting may be given as --JmaVil:Name=value, or as JmaVil__Name in the environment.
            """) { demo, data, import, exit, watch, replace, export, urls, new HelpOption(), new VersionOption() };

        var settings = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        command.SetAction((parsed, _) =>
        {
            foreach (var (key, option) in new[] { ("JmaVil:DataDirectory", data), ("JmaVil:WatchDirectory", watch), ("urls", urls) })
            {
                if (parsed.GetValue(option) is { } value)
                {
                    settings[key] = value;
                }
            }

            if (parsed.GetValue(replace))
            {
                settings["JmaVil:Replace"] = "true";
            }

            return run(new Arguments
            {
                Demo = parsed.GetValue(demo),
                Imports = parsed.GetValue(import) ?? [],
                ExitsAfterImport = parsed.GetValue(exit),
                Export = parsed.GetValue(export),
                Settings = settings,
            });
        });

        var result = command.Parse(TakeSettings(args, settings), new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (result.Errors.Count > 0)
        {
            return Task.FromResult(Exit.Fail($"{result.Errors[0].Message} See jmavil --help."));
        }

        if (result.Action is not HelpAction && result.GetValue(exit) && result.GetValue(import) is null or [])
        {
            return Task.FromResult(Exit.Fail("--exit ends an import. Give --import PATH too."));
        }

        // The host handles Ctrl+C and SIGTERM, and lets the requests in flight finish.
        return result.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    /// <summary>Moves <c>--Section:Key=value</c> and <c>--Section:Key value</c> into the settings.</summary>
    /// <returns>The other arguments.</returns>
    private static List<string> TakeSettings(string[] args, Dictionary<string, string?> settings)
    {
        var others = new List<string>();
        for (var i = 0; i < args.Length; i++)
        {
            var parts = Setting().Match(args[i]).Groups;
            if (parts["value"].Success)
            {
                settings[parts["key"].Value] = parts["value"].Value;
            }
            else if (parts["key"].Success && i + 1 < args.Length)
            {
                settings[parts["key"].Value] = args[++i];
            }
            else
            {
                others.Add(args[i]);
            }
        }

        return others;
    }

    // WebApplicationFactory passes --environment, --contentRoot and --applicationName, and each section's name with an empty value.
    [GeneratedRegex(
        @"^--(?<key>(JmaVil|ConnectionStrings|Logging|Kestrel)(:[\w:.-]+|(?==$))|environment|contentRoot|applicationName)(=(?<value>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Setting();
}
