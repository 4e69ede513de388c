namespace JmaVil.Web.Hosting.CommandLine;

internal static class CommandLineServices
{
    public static void AddImportAndExport(this IServiceCollection services) => services.AddSingleton<Importer>().AddSingleton<Exporter>();
}
