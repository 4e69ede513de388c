using System.Reflection;
using JmaVil.Core.Places;
using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>What a series follows: a GET's position, or else a list of places, from a POST's body or a GET's box.</summary>
/// <param name="List">The places. For a position it has only that one.</param>
/// <param name="IsPosition">Whether the answer has one list of samples, and not one for each place.</param>
internal sealed record SeriesPlaces(PlaceList List, bool IsPosition)
    : IBindableFromHttpContext<SeriesPlaces>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<SeriesPlaces?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var hasPosition = Array.Exists(PositionQuery.Parameters, each => each.IsInQuery(context));
        if (HttpMethods.IsPost(context.Request.Method) || (BoxQuery.Bbox.IsInQuery(context) && !hasPosition))
        {
            return new SeriesPlaces((await PlacesQuery.BindAsync(context, parameter))!.List, IsPosition: false);
        }

        context.IgnoreGiven(PlacesQuery.AreaParameters, "It does not apply to a position. For an area, give only bbox, or POST the place.");
        var position = Place.Of("0", new Shape { Points = [PositionQuery.Read(context).Position] });
        return new SeriesPlaces(new PlaceList([position], new PlaceOptions(RadiusKm: PlacesQuery.ReadRadius(context))), IsPosition: true);
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        PlacesQuery.PopulateMetadata(parameter, builder);
}
