namespace JmaVil.Web.Http;

/// <summary>Keeps the reasons and values of a request's warnings, for <see cref="Answer.WarningDetails"/>.</summary>
internal static class DetailedWarnings
{
    /// <summary>Adds to both the <c>warnings</c> and the <c>warningDetails</c> of a JSON answer, once for each text.</summary>
    public static void Warn(this HttpContext context, WarningDetail warning)
    {
        context.Warn(warning.Text);
        context.Features.Set(new Feature([.. (context.WarningDetails() ?? []).UnionBy([warning], each => each.Text)]));
    }

    /// <summary>Null if no warning of the request has a reason.</summary>
    public static IReadOnlyList<WarningDetail>? WarningDetails(this HttpContext context) => context.Features.Get<Feature>()?.Details;

    private sealed record Feature(IReadOnlyList<WarningDetail> Details);
}
