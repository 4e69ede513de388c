"""Reads places through Python's GIS libraries, and writes what they gave to readings.json. Takes a server's URL and its frames' times."""
import json
import math
import random
import sys
from urllib.request import urlretrieve

import numpy
import rasterio
import xarray
from owslib.util import ServiceException
from owslib.wms import WebMapService

url, *times = sys.argv[1:]
random.seed(1)
places = [(round(random.uniform(139.2, 140.3), 7), round(random.uniform(35.4, 36.3), 7)) for _ in range(20)]
readings = []


def note(client, place, time, value, field="value", product="vil"):
    value = None if value is None or math.isnan(value) else float(value)
    query = f"{product}/point?lon={place[0]}&lat={place[1]}&time={time}"
    readings.append({"client": client, "query": query, "field": field, "value": value})


def read_wms(version):
    wms = WebMapService(f"{url}/wms", version=version)
    assert wms["vil"].timepositions == [f"{time}/{time}/PT10M" for time in times]
    assert wms["vil"].boundingBoxWGS84 == (118, 20, 150, 48)

    # A pixel for each cell. OWSLib itself swaps the axes for 1.3.0.
    view = dict(layers=["vil"], styles=["levels"], srs="EPSG:4326", bbox=(139, 35, 141, 36.5), size=(160, 180), format="image/png")
    for time in times:
        with rasterio.MemoryFile(wms.getmap(**view, time=time).read()) as png:
            levels = png.open().read(1)
        for place in places:
            x, y = int((place[0] - 139) * 80), int((36.5 - place[1]) * 120)
            info = json.loads(wms.getfeatureinfo(**view, xy=(x, y), info_format="application/json", time=time).read())
            note(f"OWSLib {version} map", place, time, levels[y, x], field="level")
            note(f"OWSLib {version} info", place, time, info["features"][0]["properties"]["value"])

    try:
        wms.getmap(**view, time="2010-01-01T00:00:00Z")
        raise AssertionError("A time with no frame gave a picture.")
    except ServiceException as fault:
        assert "no vil frame" in str(fault)


def read_with_rasterio():
    with rasterio.open(f"{url}/v1/vil/extract.tif?bbox=118,20,150,48&time={times[0]}") as grid:
        assert grid.shape == (3360, 2560)
        far = [(120.001, 39.001), (149.001, 30.001), (135.001, 21.001)]
        for place, (value,) in zip(places + far, grid.sample(places + far)):
            note("rasterio tif", place, times[0], value)

    # GDAL reads NetCDF by URL only where the kernel allows it userfaultfd.
    with rasterio.open(urlretrieve(f"{url}/v1/vil/cube.nc?bbox=139,35,141,36.5", "gdal.nc")[0]) as cube:
        assert (cube.crs.to_epsg(), cube.units[0], cube.count) == (4326, "kg/m2", len(times))
        assert numpy.allclose(cube.bounds, (139, 35, 141, 36.5), rtol=0, atol=1e-9)
        for place, values in zip(places, cube.sample(places)):
            for time, value in zip(times, values):
                note("rasterio cube", place, time, value)


def read_with_xarray(product, unit, minutes, stored):
    cube = xarray.open_dataset(urlretrieve(f"{url}/v1/{product}/cube.nc?bbox=139,35,141,36.5", f"{product}.nc")[0])
    values = cube[product.replace("-", "_")]
    assert (values.dims, values.units) == (("time", "lat", "lon"), unit)
    assert "Japan Meteorological Agency" in cube.source
    assert [f"{time}Z" for time in cube.time.values.astype("datetime64[s]")] == stored
    assert (cube.time_bnds.diff("nv") == numpy.timedelta64(minutes, "m")).all()
    for place in places:
        for time, value in zip(stored, values.sel(lon=place[0], lat=place[1], method="nearest").values):
            note(f"xarray {product}", place, time, value, product=product)


read_wms("1.1.1")
read_wms("1.3.0")
read_with_rasterio()
read_with_xarray("vil", "kg/m2", 10, times)
read_with_xarray("intensity-250m", "mm/h", 5, times[1:])
with open("readings.json", "w", encoding="utf-8") as file:
    json.dump(readings, file)
