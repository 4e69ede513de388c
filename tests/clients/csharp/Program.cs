// Uses the server through the client that Kiota generates beside this file. Arguments: URL, write key, a GRIB2 file.
using JmaVil.Client;
using JmaVil.Client.Models;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Bundle;

using var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", args[1]) } };
var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http) { BaseUrl = args[0] };
var api = new JmaVilClient(adapter).V1;
static MemoryStream Sites() => new("name,mesh\nTokyo,53394611\nNowhere,"u8.ToArray());

var stored = (await api.Ingest.PostAsync(File.OpenRead(args[2]))).Frames[0];
Console.WriteLine($"upload {stored.Product} {stored.Outcome}");

var listed = new PlacesInput { PointList = new() { Points = [new() { Id = "a", Mesh = "53394611" }] } };
var series = await api["vil"].Series.PostAsync(listed, request => request.QueryParameters.Every = PeriodUnit.Day);
Console.WriteLine($"series {series.Places[0].Id} {series.Places[0].Samples[0].Max}");

var sheet = await api["vil"].PointsCsv.PostAsync(Sites());
Console.WriteLine($"csv {string.Join(',', new StreamReader(sheet).ReadToEnd().Split('\n')[1].Split(',')[..5])}");

var places = await api.Places.PostAsync(Sites());
Console.WriteLine($"places {string.Join(' ', places.Features.Select(place => place.Geometry?.Type.ToString() ?? "none"))}");

var settings = new WatchSettings { Product = ProductId.Vil, Threshold = 30, Lang = Language.Ja, Over = RuleOver.Mean };
await api.Watches["depots"].PutAsync(settings);
var watch = await api.Watches["depots"].Places.PutAsync(Sites());
Console.WriteLine($"watch {watch.Places} {watch.Lang} {watch.Over}");

using var tile = new MemoryStream();
var image = await api["vil"].Tiles["latest"][5][28].WithYPng(12).GetAsync(request => request.QueryParameters.Style = TileStyle.Nws);
await image.CopyToAsync(tile);
Console.WriteLine($"tile {tile.Length}");

try
{
    await api["rainfall"].Frames["latest"].GetAsync();
}
catch (Problem problem) when (problem.Code == ProblemCode.FrameNotFound)
{
    Console.WriteLine($"error {problem.Status}");
}
