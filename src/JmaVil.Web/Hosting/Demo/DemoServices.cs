namespace JmaVil.Web.Hosting.Demo;

internal static class DemoServices
{
    public static void AddDemoFeed(this IServiceCollection services) => services.AddHostedService<DemoFeedService>();
}
