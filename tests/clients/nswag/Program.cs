// Uses the server through the client that NSwag generates beside this file. Arguments: URL, write key, a GRIB2 file, calls.json.
using JmaVil.Client;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

using var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", args[1]) } };
var client = new JmaVilClient(http) { BaseUrl = args[0] };

var upload = await client.IngestAsync(File.OpenRead(args[2]));
Console.WriteLine($"upload {upload.Frames.First().Product} {upload.Frames.First().Outcome}");

const string Time = "2005-04-07T23:20Z";
var sites = new PointList { Points = [new() { Id = "a", Mesh = "53394611" }, new() { Id = "b", Lat = 0, Lon = 0 }] };
var readings = await client.PostPointsAsync(ProductId.Vil, sites, time: Time);
Console.WriteLine($"points {string.Join(' ', readings.Points.Select(point => $"{point.Id}={point.State}"))}");

var station = new GeoJsonInput { Type = GeoJsonType.Point, Coordinates = [139.767125, 35.681236] };
var areas = await client.PostStatsAsync(ProductId.Vil, station, time: Time, radiusKm: 3);
Console.WriteLine($"stats {areas.Areas.First().Max}, state {areas.Areas.First().State?.ToString() ?? "absent"}");

using var sheet = await client.PostPointsCsvAsync(ProductId.Vil, new MemoryStream("mesh\n53394611"u8.ToArray()), time: Time);
Console.WriteLine($"csv {string.Join(',', new StreamReader(sheet.Stream).ReadToEnd().Split('\n')[1].Split(',')[..4])}");

try
{
    await client.GetPointAsync(ProductId.Rainfall, mesh: "53394611", time: Time);
}
catch (ApiException<Problem> error)
{
    Console.WriteLine($"error {error.StatusCode} {error.Result.Code}");
}

// The rest is a test, and no example to follow: it calls the method of each operation that calls.json lists.
using var calls = new JsonTextReader(File.OpenText(args[3])) { DateParseHandling = DateParseHandling.None };
foreach (var call in JArray.Load(calls))
{
    var id = (string)call["id"];
    var method = typeof(JmaVilClient).GetMethods().Single(each => each.Name.Equals($"{id}Async", StringComparison.OrdinalIgnoreCase));
    var arguments = method.GetParameters().Select(parameter => ArgumentOf(call, parameter.Name, parameter.ParameterType));
    var answer = (Task)method.Invoke(client, [.. arguments]);
    await answer;
    if (answer is Task<FileResponse> download)
    {
        using var file = await download;
        await file.Stream.ReadExactlyAsync(new byte[1]);
    }

    Console.WriteLine($"called {id}");
}

static object ArgumentOf(JToken call, string name, Type type)
{
    if (name != "body")
    {
        return call["arguments"][name]?.ToObject(type);
    }

    var body = new MemoryStream((byte[])call["body"]);
    return type == typeof(Stream) ? body : JsonConvert.DeserializeObject(new StreamReader(body).ReadToEnd(), type);
}
