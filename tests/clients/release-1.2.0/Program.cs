// Uses the server through the client that Kiota generates beside this file. Arguments: URL, write key, file, read key.
using System.Text.Json;
using JmaVil.Client;
using JmaVil.Client.Models;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Bundle;

using var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", args[3]) } };
var client = new JmaVilClient(new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http) { BaseUrl = args[0] });
var vil = client.V1["vil"];
static string Name(Enum member) => JsonNamingPolicy.CamelCase.ConvertName(member.ToString());

var upload = await client.V1.Ingest.PostAsync(File.OpenRead(args[2]), request => request.Headers.Add("Authorization", $"Bearer {args[1]}"));
Console.WriteLine($"upload {Name(upload.Frames[0].Outcome)}");

var point = await vil.Point.GetAsync(request => (request.QueryParameters.Lat, request.QueryParameters.Lon) = (35.681236, 139.767125));
Console.WriteLine($"point {Name(point.State)} {point.Value:F2} {point.Cell.MeshCode} {point.Cell.Row:D}");

var radars = await vil.Radars.GetAsync();
Console.WriteLine($"radar {radars.Radars[0].NameJa} {Name(radars.Radars[0].Status)} {radars.Radars.Count}");

var extract = await vil.Extract.GetAsync(request => request.QueryParameters.Bbox = "139.7625,35.675,139.8,35.68");
Console.WriteLine($"extract {string.Join(' ', extract.Values.Select(value => value?.ToString("F1", null) ?? "missing"))}");

var points = await vil.Points.PostAsync(new() { Points = [new() { Id = "a", Mesh = "53394611" }] });
Console.WriteLine($"points {points.Points[0].Id} {points.Points[0].Level}");

var stats = await vil.Stats.GetAsync(request => request.QueryParameters.Bbox = "139,35,140,36");
Console.WriteLine($"stats {stats.Areas[0].Cells}");

var sheet = await vil.PointsCsv.PostAsync(new MemoryStream("mesh\n53394611"u8.ToArray()), request => request.QueryParameters.Tz = "JST");
Console.WriteLine($"csv {new StreamReader(sheet).ReadToEnd().Split('\n')[1]}");

using var tile = new MemoryStream();
var download = await vil.Tiles["2005-04-08T08:20+09:00"][5][28].WithY2xPng(12).GetAsync(request => request.QueryParameters.Min = 5);
await download.CopyToAsync(tile);
Console.WriteLine($"tile {tile.Length}");

try
{
    await vil.Point.GetAsync(request => (request.QueryParameters.Lat, request.QueryParameters.Lon) = (139, 35));
}
catch (Problem problem)
{
    Console.WriteLine($"error {problem.Status} {problem.Code}");
}
