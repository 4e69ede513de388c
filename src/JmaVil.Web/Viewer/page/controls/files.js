// Files that are dropped on the page or picked. Places are opened as sites, and anything else is offered for upload.
import { notify } from "../state/notices.js";
import { openSites } from "../state/sites.js";
import { state } from "../state/state.js";
import { words } from "../words/words.js";
import { mount, part } from "./parts.js";
import { offerUpload } from "./upload.js";

/** With formats that the server does not read, since its refusal names them and says what to do. */
const placeFile = /\.(csv|tsv|txt|(geo|topo)?json|xls[xmb]?|ods|km[lz]|gpkg|gpx)$/i;
const shapefilePart = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|shp\.xml)$/i;
const radarFile = /Z__C_|\.(bin|gri?b2?|tar|tgz|gz|bz2|xz|zst)$/i;

const picker = /** @type {HTMLInputElement} */ (part("file"));

export const pickRadarFiles = () => pick("");

export const siteTypes = ".csv,.tsv,.txt,.json,.geojson,.xlsx,.xls,.kml,.kmz,.zip,.shp,.shx,.dbf,.prj,.cpg";

export const pickSites = () => pick(siteTypes);

/** @param {string} accept */
function pick(accept) {
  part("settings").hidePopover();
  picker.accept = accept;
  picker.click();
}

export function takeFiles() {
  const target = part("drop-target");
  mount("drop-target", () => words().dropHere);
  picker.addEventListener("change", () => {
    take([...(picker.files ?? [])], picker.accept !== "");
    picker.value = "";
  });
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      target.hidden = false;
    }
  });
  addEventListener("dragleave", (event) => {
    target.hidden ||= !event.relatedTarget;
  });
  addEventListener("drop", (event) => {
    target.hidden = true;
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      take([...event.dataTransfer.files], false);
    }
  });
}

/**
 * @param {File[]} files
 * @param {boolean} areSites Whether the user has said so.
 */
async function take(files, areSites) {
  try {
    const kinds = await Promise.all(files.map((file) => areSites || holdsPlaces(file)));
    const places = files.filter((_, index) => kinds[index]);
    if (places.length > 0) {
      openSites(await listsOf(places));
    }
    if (places.length < files.length) {
      offerUpload(files.filter((file) => !places.includes(file)));
    }
  } catch {
    notify({ say: () => words().unreadable(files.map(({ name }) => name).join(", ")), about: () => state.files });
  }
}

/**
 * A zip is told by the names in it.
 * @param {File} file
 */
async function holdsPlaces(file) {
  const names = /\.zip$/i.test(file.name) ? await namesIn(file) : [file.name];
  const isPlaces = (/** @type {string} */ name) => placeFile.test(name) || shapefilePart.test(name);
  return names.some(isPlaces) && !names.some((name) => radarFile.test(name) && !isPlaces(name));
}

/** @param {File} zip */
async function namesIn(zip) {
  const { unzipSync } = await import("../fflate.js");
  /** @type {string[]} */
  const names = [];
  const bytes = new Uint8Array(await zip.arrayBuffer());
  try {
    unzipSync(bytes, {
      filter({ name }) {
        names.push(name);
        return false;
      },
    });
  } catch {
    // A zip that was cut short has lost its list of names, but still has the first at offset 30. The server says what is wrong.
    names.push(new TextDecoder().decode(bytes.subarray(30, 30 + (bytes[26] ?? 0))));
  }
  return names;
}

/**
 * A copy of each file, since a browser cannot read a file again once it was saved anew. A Shapefile's loose parts are zipped together.
 * @param {File[]} files
 */
async function listsOf(files) {
  /** @type {Map<string, Record<string, Uint8Array<ArrayBuffer>>>} */
  const groups = new Map();
  for (const file of files) {
    const name = file.name.replace(shapefilePart, ".shp");
    groups.set(name, { ...groups.get(name), [file.name]: new Uint8Array(await file.arrayBuffer()) });
  }
  return Promise.all([...groups].map(async ([name, parts]) => {
    const content = name.endsWith(".shp") ? [(await import("../fflate.js")).zipSync(parts, { level: 0 })] : Object.values(parts);
    return { name, body: new Blob(/** @type {BlobPart[]} */ (content)) };
  }));
}

/**
 * A watch has one body of places, so several lists are zipped together.
 * @param {File[]} files
 */
export async function oneListOf(files) {
  const lists = await listsOf(files);
  if (lists.length < 2) {
    return lists[0];
  }
  const parts = await Promise.all(files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]));
  const zip = (await import("../fflate.js")).zipSync(Object.fromEntries(parts), { level: 0 });
  return { name: lists.map(({ name }) => name).join(", "), body: new Blob([/** @type {BlobPart} */ (zip)]) };
}
