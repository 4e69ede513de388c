namespace JmaVil.Web.Viewer;

internal static class ViewerRoutes
{
    public static void MapViewer(this WebApplication app) =>
        app.MapRead("/", () => TypedResults.Text("This build has no map viewer. The API explorer is at /swagger.")).ExcludeFromDescription();
}
