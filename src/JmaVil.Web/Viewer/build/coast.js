import { feature } from "topojson-client";

// A degree beyond where map.js lets the map go, so that the cut edges never show as coast.
const [west, south, east, north] = [94, -1, 179, 61];

/** Each side of the region: the axis it limits, where, and the sign of the direction that is inside. */
const sides = [[0, west, 1], [0, east, -1], [1, south, 1], [1, north, -1]];

/** The land of the region as one GeoJSON MultiPolygon, from world-atlas's TopoJSON. */
export function cutLand(world) {
  const coordinates = feature(world, world.objects.land).features
    .flatMap(({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates))
    .map((rings) => rings.map(cutRing))
    .filter(([outer]) => outer.length > 0)
    .map((rings) => rings.filter((ring) => ring.length > 0));
  return { type: "MultiPolygon", coordinates };
}

function cutRing(ring) {
  // Eurasia crosses 180°. This moves the seam into the Atlantic, where no land of the region's latitudes crosses it.
  const unbroken = ring.slice(1).map(([lon, lat]) => [lon < -32 ? lon + 360 : lon, lat]);
  const points = sides.reduce(keepInside, unbroken).map((point) => point.map((degrees) => Number(degrees.toFixed(3))));
  return points.length < 3 ? [] : [...points, points[0]];
}

/** One pass of Sutherland and Hodgman's clipping. */
function keepInside(points, [axis, limit, sign]) {
  const isInside = (point) => (point[axis] - limit) * sign >= 0;
  return points.flatMap((point, index) => {
    const before = points.at(index - 1);
    const kept = isInside(point) ? [point] : [];
    if (isInside(before) === isInside(point)) {
      return kept;
    }
    const share = (limit - before[axis]) / (point[axis] - before[axis]);
    return [before.map((start, i) => start + share * (point[i] - start)), ...kept];
  });
}
