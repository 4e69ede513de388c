using JmaVil.Core.Radar.Times;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http;

/// <summary>The <c>tz</c> of a request, in which its times are read and its answer's times are written.</summary>
internal static class RequestZone
{
    public static readonly Parameter Tz = new("tz", "JST",
        "`UTC`, `JST`, `Asia/Tokyo` or an offset. With it a time needs no offset of its own, and the answer's times are in that zone.");

    /// <summary>Null if the request names no zone, or its route takes none.</summary>
    public static Zone? GetZone(this HttpContext context) => context.Features.Get<ZoneFeature>()?.Zone;

    /// <summary>Reads the query's zone. A route that takes one does so before anything else is read.</summary>
    public static void ReadZone(this HttpContext context)
    {
        if (Tz.IsInQuery(context))
        {
            context.Features.Set(new ZoneFeature(Zone.Parse(Tz.Name, Tz.Require(context))));
        }
    }

    /// <summary>Takes the zone that a body names, unless the query has one or the route takes none.</summary>
    public static void OfferZone(this HttpContext context, string text)
    {
        if (context.GetZone() is not null || !context.GetEndpoint()!.Metadata.Contains(Tz))
        {
            return;
        }

        if (Zone.Find(text) is { } zone)
        {
            context.Features.Set(new ZoneFeature(zone));
        }
        else
        {
            context.Warn($"The body's tz {UserText.Quote(text)} was ignored. Use UTC, JST, Asia/Tokyo or an offset such as +09:00.");
        }
    }

    /// <summary>The reader of the request's times.</summary>
    public static TimeReader Times(this HttpContext context) =>
        new(context.GetZone(), () => context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow().UtcDateTime);

    /// <summary>Writes a time in the request's zone, or else in UTC.</summary>
    public static string Format(this HttpContext context, DateTime time) => Instant.Format(time, context.GetZone() ?? Zone.Utc);

    /// <summary>Whether an endpoint declares <c>tz</c>, or has a time in its JSON.</summary>
    public static bool TakesZone(this EndpointBuilder endpoint) => endpoint.Metadata.Contains(Tz)
        || endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().Any(response => HasTime(response.Type, seen: []));

    private static bool HasTime(Type? type, HashSet<Type> seen)
    {
        if (type is null || !seen.Add(type))
        {
            return false;
        }

        var parts = type.GenericTypeArguments.Append(type.GetElementType());
        if (type.Namespace?.StartsWith(nameof(JmaVil), StringComparison.Ordinal) == true)
        {
            parts = parts.Concat(type.GetProperties().Select(member => member.PropertyType));
        }

        return type == typeof(DateTime) || parts.Any(part => HasTime(part, seen));
    }

    private sealed record ZoneFeature(Zone Zone);
}
