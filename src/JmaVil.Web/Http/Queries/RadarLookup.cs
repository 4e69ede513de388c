using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Outages;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Http.Queries;

/// <summary>Implements <c>radars=true</c>: finds each place's nearest radar, and for how long it was down in the answer's span.</summary>
internal sealed class RadarLookup(Timeline timeline, DateTime from, DateTime to)
{
    /// <summary>A route that takes the parameter declares it with <c>WithMetadata</c>.</summary>
    public static readonly Parameter Radars =
        new("radars", true, "Adds `nearestRadar`, `radarKm` and `radarDownMinutes` to each place. False by default.");

    private static readonly PlaceRadar NoPosition = new(null, null, null);

    /// <summary>Each radar's minutes, by the start of the span. Most places share one span.</summary>
    private readonly Dictionary<DateTime, double[]?> minutesByStart = [];

    public static bool IsRequested(HttpContext context) => Radars.IsInQuery(context) && Radars.Read(context, Parameter.ParseFlag) is true;

    /// <summary>The lookup for a frame or a span; null if the request does not ask for radars.</summary>
    /// <exception cref="ProblemException">A frame has changed (see <see cref="History.IsChange"/>).</exception>
    public static ValueTask<RadarLookup?> ReadAsync(HttpContext context, ResolvedSelection resolved, CancellationToken cancel) =>
        IsRequested(context) ? ReadAsync(context, TimelineOf(resolved), resolved.From, resolved.To, cancel) : default;

    /// <inheritdoc cref="ReadAsync(HttpContext, ResolvedSelection, CancellationToken)"/>
    public static async ValueTask<RadarLookup?> ReadAsync(
        HttpContext context, Timeline timeline, DateTime from, DateTime to, CancellationToken cancel)
    {
        if (!IsRequested(context))
        {
            return null;
        }

        var flags = context.RequestServices.GetRequiredService<RadarFlagReader>();
        return new RadarLookup(await flags.ReadAsync(timeline, from, to, cancel), from, to);
    }

    /// <summary>
    /// For the ETag. A span that ends between two frames also depends on the later one, which is no part of its values.
    /// Null if that does not apply.
    /// </summary>
    public static string? OtherRevision(HttpContext context, ResolvedSelection resolved) =>
        resolved.Span is not null && resolved.To > resolved.Entry.Time && Radars.IsInQuery(context)
            ? TimelineOf(resolved).Covering(resolved.To)?.Revision ?? ""
            : null;

    public static void AddColumns<TRow>(Columns<TRow> columns, Func<TRow, PlaceRadar?> radarOf)
    {
        columns.Add("nearestRadar", row => radarOf(row)?.NearestRadar);
        columns.Add("radarKm", row => radarOf(row)?.RadarKm);
        columns.Add("radarDownMinutes", row => radarOf(row)?.RadarDownMinutes);
    }

    /// <param name="place">The place.</param>
    /// <param name="spanMinutes">The place's own span, which ends with the answer's. A spell of rain has a shorter one.</param>
    public PlaceRadar For(Place place, double spanMinutes = double.PositiveInfinity)
    {
        if (place.Middle is not { } middle)
        {
            return NoPosition;
        }

        // A place's minutes are rounded to thousandths.
        var start = spanMinutes + 0.001 < (to - from).TotalMinutes ? to.AddMinutes(-spanMinutes) : from;
        if (!minutesByStart.TryGetValue(start, out var minutes))
        {
            minutes = RadarDowntime.MinutesBetween(timeline, start, to);
            minutesByStart[start] = minutes;
        }

        var (slot, km) = NearestSite.To(middle.Latitude, middle.Longitude);
        return new PlaceRadar(RadarSite.All[slot].Id, Math.Round(km, 2), minutes?[slot]);
    }

    /// <summary>An answer from one frame depends on that frame alone, even if the periods of others overlap it.</summary>
    private static Timeline TimelineOf(ResolvedSelection resolved) =>
        resolved.Span?.Steps.Timeline ?? new Timeline(resolved.Product, [resolved.Entry]);
}
