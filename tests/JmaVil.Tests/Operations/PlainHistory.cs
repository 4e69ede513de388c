using System.Text.Json;
using System.Text.Json.Nodes;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Operations;

/// <summary>A frame's message, and the cells of a square of its grid written out. All other cells are missing.</summary>
internal sealed record Weather(byte[] Message, byte[] Cells, LevelTable Table);

/// <summary>What history's questions must answer, by a plain pass over every frame of a span.</summary>
internal sealed record PlainHistory(Product Product, Window Square, List<(DateTime Time, Weather Weather)> Frames)
{
    public double? ValueAt(Weather weather, Cell cell) =>
        weather.Table.ValueOf(weather.Cells[((cell.Row - Square.FirstRow) * Square.Columns) + cell.Column - Square.FirstColumn]);

    public static IEnumerable<Cell> CellsOf(Window window) =>
        from row in Enumerable.Range(window.FirstRow, window.Rows)
        from column in Enumerable.Range(window.FirstColumn, window.Columns)
        select new Cell(row, column);

    public double? Highest(Cell cell) => Frames.Max(frame => ValueAt(frame.Weather, cell));

    public DateTime? PeakTime(Cell cell) =>
        Highest(cell) is { } highest ? Frames.First(frame => ValueAt(frame.Weather, cell) == highest).Time : null;

    public double? DaysAbove(Cell cell, double threshold) =>
        Highest(cell) is null
            ? null : Frames.Where(frame => ValueAt(frame.Weather, cell) >= threshold).DistinctBy(frame => DateOf(frame.Time)).Count();

    public double AbsentMinutes(DateTime from, DateTime to, IEnumerable<DateTime> stored)
    {
        var covered =
            stored.SelectMany(time => Enumerable.Range(0, Product.PeriodMinutes).Select(back => time.AddMinutes(-back))).ToHashSet();
        return Enumerable.Range(1, (int)(to - from).TotalMinutes).Count(minute => !covered.Contains(from.AddMinutes(minute)));
    }

    public JsonNode Episodes(Window place, double threshold, int gapMinutes, IEnumerable<KeyValuePair<DateTime, Weather>> earlier)
    {
        var peaks = Frames.ConvertAll(frame => CellsOf(place).Select(cell => (frame.Time, Cell: cell, Value: ValueAt(frame.Weather, cell)))
            .MaxBy(each => each.Value ?? -1));
        var hits = peaks.FindAll(peak => peak.Value >= threshold);
        var number = 0;
        var episodes =
            hits.Select((hit, i) => (Hit: hit, Number: number += i > 0 && (hit.Time - hits[i - 1].Time).TotalMinutes > gapMinutes ? 1 : 0))
            .ToList().GroupBy(each => each.Number, each => each.Hit);
        var answer = JsonSerializer.SerializeToNode(new
        {
            blindFrames = peaks.Count(peak => peak.Value is null),
            days = hits.DistinctBy(hit => DateOf(hit.Time)).Count(),
            episodes = from episode in episodes
                       let peak = episode.MaxBy(hit => hit.Value)
                       let centre = Product.Grid.CentreOf(peak.Cell)
                       select new
                       {
                           start = episode.First().Time,
                           end = episode.Last().Time,
                           frames = episode.Count(),
                           max = peak.Value,
                           maxTime = peak.Time,
                           maxLat = centre.Latitude,
                           maxLon = centre.Longitude,
                       },
        });
        if (hits.Count > 0 && earlier.Any(frame => (hits[0].Time - frame.Key).TotalMinutes <= gapMinutes
            && CellsOf(place).Any(cell => ValueAt(frame.Value, cell) >= threshold)))
        {
            answer["episodes"][0]["startedEarlier"] = true;
        }

        return answer;
    }

    public IEnumerable<(DateTime Start, double? Value, double Minutes, double? TotalMm)> Periods(
        Cell cell, DateTime start, int hours, int zoneHours) =>
        from frame in Frames
        where frame.Time > start
        let local = frame.Time.AddHours(zoneHours).AddSeconds(-1)
        group (frame.Time, Value: ValueAt(frame.Weather, cell)) by local.Date.AddHours((local.Hour / hours * hours) - zoneHours) into period
        let counted = period.Where(each => each.Value is not null && each.Time.AddMinutes(-Product.PeriodMinutes) >= start
            && (Product != Product.Rainfall || each.Time.Minute == 0)).ToList()
        select (period.Key, period.Max(each => each.Value), (double)counted.Count * Product.PeriodMinutes,
            Product.Unit[0] == 'm' && counted.Count > 0
                ? Math.Round(counted.Sum(each => each.Value.Value) * Product.PeriodMinutes / 60, 5) : (double?)null);

    private static DateTime DateOf(DateTime time) => time.AddHours(9).AddSeconds(-1).Date;
}
