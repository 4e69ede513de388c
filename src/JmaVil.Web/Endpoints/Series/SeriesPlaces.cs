using System.Reflection;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Grids;
using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>What a series follows: the cell at a GET's position, or else a list of places, from a POST's body or a GET's box.</summary>
internal sealed record SeriesPlaces(Position? Position, PlaceList? List)
    : IBindableFromHttpContext<SeriesPlaces>, IEndpointParameterMetadataProvider
{
    public static async ValueTask<SeriesPlaces?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var hasPosition = Array.Exists(PositionQuery.Parameters, each => each.IsInQuery(context));
        if (HttpMethods.IsPost(context.Request.Method) || (BoxQuery.Bbox.IsInQuery(context) && !hasPosition))
        {
            return new SeriesPlaces(Position: null, (await PlacesQuery.BindAsync(context, parameter))!.List);
        }

        context.IgnoreGiven(
            PlacesQuery.AreaParameters, "A position gives the series of its one cell. For an area, give only bbox, or POST the place.");
        return new SeriesPlaces(PositionQuery.Read(context).Position, List: null);
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        PlacesQuery.PopulateMetadata(parameter, builder);
}
