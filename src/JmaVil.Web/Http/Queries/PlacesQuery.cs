using System.Reflection;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Grids;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http.Queries;

/// <summary>The places of a request: those of its query on a GET, and of its body otherwise.</summary>
/// <param name="List">The places.</param>
/// <param name="Body">What they were read from. With the list's options, it gives the same list again.</param>
internal sealed record PlacesQuery(PlaceList List, ReadOnlyMemory<byte> Body = default)
    : IBindableFromHttpContext<PlacesQuery>, IEndpointParameterMetadataProvider
{
    public static readonly Parameter Radius =
        new("radiusKm", 25.0, "Adds the cells whose centres are within this distance of each place: up to 3,000 km.");

    private static readonly Parameter Bbox =
        BoxQuery.Bbox with { Example = "", Description = "`west,south,east,north`, in place of a position." };

    private static readonly Parameter Rule = new("cover", "centre",
        "Forces the rule for polygons and boxes: the cells whose `centre` is inside, or the `exact` share of each cell. " +
        "By default it is `exact` only for thin and tiny shapes.")
    { Choices = new("ForcedCover", ["centre", "exact"]) };

    private static readonly Parameter Merge = new("merge", false, "Makes one place of all, in which overlaps count once.");

    /// <summary>The parameters that have no use for a position.</summary>
    public static Parameter[] AreaParameters => [Bbox, Rule, Merge];

    public static double? ReadRadius(HttpContext context) =>
        Radius.Read(context, (name, text) => PlaceLimits.RequireRadius(name, Numbers.ParseValue(name, text)));

    public static async ValueTask<PlacesQuery?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var options = new PlaceOptions(
            RadiusKm: ReadRadius(context), Cover: Rule.Read(context, ParseRule),
            Merge: Merge.Read(context, Parameter.ParseFlag) ?? false);
        var isRead = HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method);
        var body = isRead ? default : await PlaceBodies.ReceiveAsync(context);
        var list = isRead ? new PlaceList([PlaceIn(context)], options) : PlaceBodies.Read(context, body, options);
        if (!list.HasAreas)
        {
            context.IgnoreGiven([Rule], "It applies to polygons, boxes and meshes with no radiusKm.");
        }

        if (list.LeftOut.Count > 0)
        {
            context.Warn(WarningDetail.Of(
                $"The merged place leaves out those with no position: {UserText.List(list.LeftOut)}.",
                "leftOutOfMerge", ("count", list.LeftOut.Count), ("ids", list.LeftOut)));
        }

        return new PlacesQuery(list, body);
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder)
    {
        if (builder.Metadata.OfType<IHttpMethodMetadata>().Any(route => route.HttpMethods.Contains(HttpMethods.Get)))
        {
            builder.Declare(
                [.. PositionQuery.Parameters, Radius, Bbox, Rule, Merge], [ProblemCode.InvalidParameter, ProblemCode.QueryTooLarge]);
        }
        else
        {
            PlaceBodies.Declare(builder, PlaceBodies.GeoJson);
            builder.Declare([Radius, Rule, Merge], []);
        }
    }

    private static Place PlaceIn(HttpContext context)
    {
        var (lat, lon, mesh) = (PositionQuery.Lat.Read(context), PositionQuery.Lon.Read(context), PositionQuery.Mesh.Read(context));
        switch (Bbox.Read(context), lat ?? lon ?? mesh)
        {
            case (null, not null):
                return Place.Parse("0", lat, lon, mesh);
            case ({ } box, var position) when position is null || !Radius.IsInQuery(context):
                context.IgnoreGiven(PositionQuery.Parameters, "bbox comes first. Give only one kind of place.");
                return Place.Of("0", Shape.Of(Box.Parse(box)));
            default:
                throw ProblemException.InvalidParameter("Give either bbox, or lat and lon, or mesh. For other places, POST them.");
        }
    }

    private static CoverRule ParseRule(string name, string text) => text.ToLowerInvariant() switch
    {
        "centre" or "center" => CoverRule.Centre,
        "exact" => CoverRule.Exact,
        _ => throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} is unknown. Use centre or exact, or leave it out."),
    };
}

/// <summary>The same, for a route on which a GET may name no place. The list is then null.</summary>
internal sealed record OptionalPlacesQuery(PlaceList? List)
    : IBindableFromHttpContext<OptionalPlacesQuery>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<OptionalPlacesQuery?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        Parameter[] places = [.. PositionQuery.Parameters, BoxQuery.Bbox];
        if (HttpMethods.IsPost(context.Request.Method) || Array.Exists(places, place => place.IsInQuery(context)))
        {
            return new OptionalPlacesQuery((await PlacesQuery.BindAsync(context, parameter))!.List);
        }

        context.IgnoreGiven([PlacesQuery.Radius, .. PlacesQuery.AreaParameters], "With no place, the place is the whole grid.");
        return new OptionalPlacesQuery(List: null);
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        PlacesQuery.PopulateMetadata(parameter, builder);
}

/// <summary>The places of a body, all of which must be points.</summary>
internal sealed record PointsQuery(PlaceList List) : IBindableFromHttpContext<PointsQuery>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<PointsQuery?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var options = new PlaceOptions(RadiusKm: PlacesQuery.ReadRadius(context), PointsOnly: true);
        return new(PlaceBodies.Read(context, await PlaceBodies.ReceiveAsync(context), options));
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder)
    {
        PlaceBodies.Declare(builder, PlaceBodies.Points);
        builder.Declare([PlacesQuery.Radius with { Description = "Takes the highest of the cells within this distance." }], []);
    }
}

/// <summary>The places of a body as they stand, with no radius, cover or merging.</summary>
internal sealed record PlainPlacesQuery(PlaceList List) : IBindableFromHttpContext<PlainPlacesQuery>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<PlainPlacesQuery?> BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(PlaceBodies.Read(context, await PlaceBodies.ReceiveAsync(context), new PlaceOptions()));

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        PlaceBodies.Declare(builder, PlaceBodies.AnyFile);
}
