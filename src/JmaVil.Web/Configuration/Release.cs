using System.Reflection;

namespace JmaVil.Web.Configuration;

/// <summary>Which build this is.</summary>
internal static class Release
{
    /// <summary>The version, and after a + the commit if it is known.</summary>
    public static readonly string Build =
        typeof(Release).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "0";

    public static string Version => Build.Split('+')[0];
}
