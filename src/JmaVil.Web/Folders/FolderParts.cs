namespace JmaVil.Web.Folders;

internal static class FolderParts
{
    public static void AddFolderFeed(this IServiceCollection parts) => parts.AddSingleton<FolderChanges>().AddHostedService<FolderFeed>();
}
