using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Benchmarks;

/// <summary>
/// The peer: two MapServer FastCGI processes behind nginx, on a GeoTIFF made in advance. That is uncompressed, tiled and
/// has overviews, so that MapServer has the least to do. It writes PNGs of 16 colours, its smallest and no slower than any.
/// The same nginx sends a file at /static.png.
/// </summary>
internal sealed class MapServer(Scratch scratch, Child[] processes, Nginx nginx) : IDisposable
{
    /// <summary>The PNGs that /wms draws soonest: with the least compression, and with colours that it finds or is given.</summary>
    public static readonly string[] MapFormats = ["image/png-quantized", "image/png-palette"];

    private static readonly string[] Sockets = ["one.socket", "two.socket"];

    public Nginx Nginx => nginx;

    public static async Task<MapServer> StartAsync(Frame frame, byte[] staticFile)
    {
        var scratch = new Scratch();
        scratch.Write("static.png", staticFile);
        await ConvertAsync(frame, scratch);
        var map = scratch.Write("radar.map", $"""
            MAP
              EXTENT 118 20 150 48
              PROJECTION "init=epsg:3857" END
              IMAGETYPE "png"
              OUTPUTFORMAT
                NAME "png" DRIVER AGG/PNG8 MIMETYPE "image/png" IMAGEMODE RGBA TRANSPARENT ON
                FORMATOPTION "QUANTIZE_FORCE=on" FORMATOPTION "QUANTIZE_COLORS=16" FORMATOPTION "COMPRESSION=6"
              END
              OUTPUTFORMAT
                NAME "quantized" DRIVER AGG/PNG8 MIMETYPE "{MapFormats[0]}" IMAGEMODE RGBA TRANSPARENT ON
                FORMATOPTION "QUANTIZE_FORCE=on" FORMATOPTION "QUANTIZE_COLORS=16" FORMATOPTION "COMPRESSION=1"
              END
              OUTPUTFORMAT
                NAME "palette" DRIVER AGG/PNG8 MIMETYPE "{MapFormats[1]}" IMAGEMODE RGBA TRANSPARENT ON
                FORMATOPTION "PALETTE_FORCE=on" FORMATOPTION "PALETTE={scratch["palette.txt"]}" FORMATOPTION "COMPRESSION=1"
              END
              WEB METADATA
                "wms_enable_request" "GetMap" "wms_srs" "EPSG:3857 EPSG:4326" "wms_onlineresource" "http://localhost/wms"
              END END
              LAYER
                NAME "{frame.Product}" TYPE RASTER STATUS ON DATA "{scratch["radar.tif"]}"
                PROJECTION "init=epsg:4326" END
                PROCESSING "CLOSE_CONNECTION=DEFER"
              END
            END
            """);
        var config = scratch.Write("mapserver.conf", $"CONFIG ENV MS_MAPFILE \"{map}\" END END");
        var processes = Array.ConvertAll(Sockets, socket => new Child(
            Needs.Program("spawn-fcgi"), ["-n", "-s", scratch[socket], "--", Needs.Program("mapserv")], scratch.Path,
            ("MAPSERVER_CONFIG_FILE", config)));
        await Soon.TrueAsync(() => Sockets.All(socket => Path.Exists(scratch[socket])));

        return new MapServer(scratch, processes, await Nginx.StartAsync("/", (listen, _) => $$"""
            upstream mapserver { least_conn; {{string.Concat(Sockets.Select(socket => $"server unix:{scratch[socket]}; "))}} }
            server {
                listen {{listen}};
                keepalive_requests 100000000;
                location = /static.png { root {{scratch.Path}}; open_file_cache max=10; }
                location = /wms {
                    fastcgi_pass mapserver;
                    fastcgi_param REQUEST_METHOD GET;
                    fastcgi_param QUERY_STRING $args;
                }
                location ~ ^/(\d+)/(\d+)/(\d+)\.png$ {
                    fastcgi_pass mapserver;
                    fastcgi_param REQUEST_METHOD GET;
                    fastcgi_param QUERY_STRING mode=tile&tilemode=gmap&layers={{frame.Product}}&tile=$2+$3+$1;
                }
            }
            """, workers: 2));
    }

    public void Dispose()
    {
        nginx.Dispose();
        Array.ForEach(processes, process => process.Dispose());
        scratch.Dispose();
    }

    private static async Task ConvertAsync(Frame frame, Scratch scratch)
    {
        var (grid, classes) = (frame.Grid, frame.Product.Scale.Classes);
        var indexOfLevel = Level.ValuesIn(frame.Table)
            .Select((value, level) => (byte)(level < Level.FirstEcho ? 0 : classes.Count(each => each.From <= value))).ToArray();
        scratch.Write("cells.raw", Array.ConvertAll(frame.AllLevels(), level => indexOfLevel[level]));
        var colors = classes.Select(each => each.Rgba).Prepend(0u)
            .Select(rgba => $"""<Entry c1="{rgba >> 24}" c2="{(rgba >> 16) & 255}" c3="{(rgba >> 8) & 255}" c4="{rgba & 255}"/>""");
        scratch.Write("palette.txt", string.Concat(classes.Select(each => each.Rgba).Prepend(0u)
            .Select(rgba => $"{rgba >> 24},{(rgba >> 16) & 255},{(rgba >> 8) & 255},{rgba & 255}\n")));
        scratch.Write("cells.vrt", $"""
            <VRTDataset rasterXSize="{grid.Columns}" rasterYSize="{grid.Rows}">
              <SRS>EPSG:4326</SRS>
              <GeoTransform>{grid.West}, {1.0 / grid.ColumnsPerDegree}, 0, {grid.North}, 0, {-1.0 / grid.RowsPerDegree}</GeoTransform>
              <VRTRasterBand dataType="Byte" band="1" subClass="VRTRawRasterBand">
                <SourceFilename relativeToVRT="1">cells.raw</SourceFilename>
                <NoDataValue>0</NoDataValue><ColorInterp>Palette</ColorInterp><ColorTable>{string.Concat(colors)}</ColorTable>
              </VRTRasterBand>
            </VRTDataset>
            """);
        await Child.RunAsync(Needs.Program("gdal_translate"), ["-co", "TILED=YES", "cells.vrt", "radar.tif"], scratch.Path);
        await Child.RunAsync(Needs.Program("gdaladdo"), ["-r", "nearest", "radar.tif", "2", "4", "8", "16", "32"], scratch.Path);
    }
}
