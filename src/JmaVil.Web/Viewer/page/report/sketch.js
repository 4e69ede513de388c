// A report's map. It is SVG, so that it prints sharp and needs no WebGL. Its units are the pixels of Web Mercator at one zoom level.
import { html, svg } from "../lit-html.js";
import { gsiTiles } from "../map/map.js";
import { Failure, ownFile } from "../state/api.js";
import { towns } from "../state/towns.js";
import { language } from "../words/words.js";

/** @import { Point } from "../state/state.js" */
/** @typedef {Point & {zoom: number}} Centre */
/** @typedef {{centre: Centre, base: string | null, weather: string, land: string, borders: string}} Sketch */

/** At zoom 10, about 65 by 33 km in central Japan. */
const [width, height] = [520, 264];

/**
 * The closest zoom at which a ring fits on the map.
 * @param {number} km
 */
export const zoomFor = (km) => Math.min(10, 10 - Math.ceil(Math.log2(km / 14)));

/** @param {number} zoom */
const worldAt = (zoom) => 256 * 2 ** zoom;

/** The pixels of a picture to one of the map's units. */
const density = 2;

/** @type {(point: Point, world: number) => {x: number, y: number}} */
const project = ({ lat, lon }, world) =>
  ({ x: ((lon + 180) / 360) * world, y: (0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI)) * world });

/**
 * Where a place is, counted from the map's middle.
 * @param {Point} point
 * @param {Centre} centre
 */
function offsetOf(point, centre) {
  const world = worldAt(centre.zoom);
  const [place, middle] = [project(point, world), project(centre, world)];
  return { x: place.x - middle.x, y: place.y - middle.y };
}

/**
 * Settles when all of the map has come, so that no report prints with a hole that would pass for fair weather.
 * @param {Centre} centre
 * @param {string[]} templates Of the weather's tiles, the lowest layer first.
 * @param {boolean} onGsi
 * @param {AbortSignal} signal
 * @returns {Promise<Sketch>}
 */
export async function loadSketch(centre, templates, onGsi, signal) {
  const [weather, base, land, borders] = await Promise.all([
    loadPicture(templates, centre, centre.zoom, "sketchFailed"),
    onGsi ? loadPicture([gsiTiles], centre, centre.zoom + 1, "gsiFailed") : null,
    ownFile("land.json", signal),
    ownFile("borders.json", signal),
  ]);
  return { centre, weather, base, land: pathOf(land.coordinates.flat(), centre), borders: pathOf(borders.coordinates, centre) };
}

/**
 * Joins tiles into one picture, as a data URL. Tiles that are printed side by side show their seams.
 * @param {string[]} templates
 * @param {Centre} centre
 * @param {number} level
 * @param {string} reason Of the failure, if a tile does not come.
 */
async function loadPicture(templates, centre, level, reason) {
  const canvas = Object.assign(document.createElement("canvas"), { width: density * width, height: density * height });
  const size = (density * worldAt(centre.zoom)) / 2 ** level;
  const { x, y } = project(centre, worldAt(centre.zoom));
  const [left, top] = [Math.round(density * (x - width / 2)), Math.round(density * (y - height / 2))];
  const tiles = templates.flatMap((template) => indexesOf(top, canvas.height, size).flatMap((row) =>
    indexesOf(left, canvas.width, size).map((column) => {
      const src = template.replace("{z}/{x}/{y}", `${level}/${column}/${row}`);
      return { row, column, image: Object.assign(new Image(), { crossOrigin: "anonymous", src }) };
    })));
  await Promise.all(tiles.map(({ image }) => image.decode())).catch(() => {
    throw new Failure({ reason });
  });

  const pen = canvas.getContext("2d", { willReadFrequently: true });
  for (const { row, column, image } of tiles) {
    pen?.drawImage(image, column * size - left, row * size - top, size, size);
  }
  return canvas.toDataURL();
}

/**
 * The rows or columns of the tiles that a stretch of pixels touches.
 * @param {number} start
 * @param {number} length
 * @param {number} size
 */
function indexesOf(start, length, size) {
  const first = Math.floor(start / size);
  return Array.from({ length: Math.ceil((start + length) / size) - first }, (_, index) => first + index);
}

/**
 * Lines as a path. What lies far outside the map is moved to a frame around it, which keeps the numbers small.
 * @param {[lon: number, lat: number][][]} lines
 * @param {Centre} centre
 */
function pathOf(lines, centre) {
  const near = (/** @type {number} */ offset) => Math.min(Math.max(offset, -3 * width), 3 * width).toFixed(1);
  return lines.map((line) => line.map(([lon, lat]) => offsetOf({ lat, lon }, centre)).map(({ x, y }) => `${near(x)} ${near(y)}`))
    .map((points) => `M${points.filter((point, index) => point !== points[index - 1]).join("L")}`).join("");
}

/**
 * @param {Sketch} sketch
 * @param {number[]} ringsKm
 * @param {string} label
 */
export function drawSketch({ centre, base, weather, land, borders }, ringsKm, label) {
  const pixelsPerKm = worldAt(centre.zoom) / (40_075 * Math.cos((centre.lat * Math.PI) / 180));
  const image = (/** @type {string} */ href) =>
    svg`<image href=${href} x=${-width / 2} y=${-height / 2} width=${width} height=${height}></image>`;
  const lines = svg`
    <path class="coast-casing" d=${land}></path><path class="coast" d=${land}></path><path class="borders" d=${borders}></path>
    ${names(centre)}`;
  return html`
    <svg class="sketch" viewBox="${-width / 2} ${-height / 2} ${width} ${height}" preserveAspectRatio="xMidYMid slice"
      role="img" aria-label=${label}>
      ${base ? image(base) : svg`<path class="land" d=${land}></path>`}
      <g class="weather">${image(weather)}</g>
      ${base ? "" : lines}
      ${ringsKm.filter((km) => km * pixelsPerKm > 6).map((km) => svg`
        <circle class="ring-casing" r=${km * pixelsPerKm}></circle><circle class="ring" r=${km * pixelsPerKm}></circle>
        <text y=${-km * pixelsPerKm - 2} text-anchor="middle">${km} km</text>`)}
      <circle class="dot" r="2.2"></circle>
    </svg>`;
}

/**
 * The larger towns first, and none on top of another or of the site.
 * @param {Centre} centre
 */
function names(centre) {
  const taken = [{ x: -20, y: 0 }, { x: -20, y: -22 }];
  return towns.data?.filter((town) => town.zoom !== null).flatMap((town) => {
    const { x, y } = offsetOf(town, centre);
    const isInside = x > -width / 2 + 4 && x < width / 2 - 50 && Math.abs(y) < height / 2 - 8;
    if (!isInside || taken.some((other) => Math.abs(other.x - x) < 56 && Math.abs(other.y - y) < 14)) {
      return [];
    }
    taken.push({ x, y });
    return svg`<circle class="dot" cx=${x} cy=${y} r="1.3"></circle><text x=${x + 3.5} y=${y + 3}>${town[language()]}</text>`;
  });
}
