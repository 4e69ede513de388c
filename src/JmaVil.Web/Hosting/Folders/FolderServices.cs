namespace JmaVil.Web.Hosting.Folders;

internal static class FolderServices
{
    public static void AddFolderFeed(this IServiceCollection services) =>
        services.AddSingleton<FolderChanges>().AddHostedService<FolderWatchService>();
}
