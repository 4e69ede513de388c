import { request, urlOf } from "./api.js";
import { make, part } from "./dom.js";
import { queryOf } from "./shown.js";
import { state, watch } from "./state.js";

/**
 * Offers the cells in view as a file.
 * @param {import("./maplibre-gl.mjs").Map} map
 */
export function offerDownloads(map) {
  for (const type of ["tif", "csv"]) {
    const button = part(`save-${type}`);
    watch(["shown"], () => button.toggleAttribute("disabled", !state.shown));
    button.addEventListener("click", () => {
      const bbox = map.getBounds().toArray().flat().map((degrees) => degrees.toFixed(4)).join(",");
      if (state.shown) {
        save(`${state.shown.product}/extract.${type}`, { ...queryOf(state.shown), bbox });
      }
    });
  }
}

/**
 * Saves an answer as a file. A refusal is shown on the page instead.
 * @param {string} path
 * @param {import("./api.js").Query} query
 * @param {import("./state.js").Sites} [sites] The places that it is about.
 */
export async function save(path, query, sites) {
  const trial = new AbortController();
  const response = await request(path, query, trial.signal, sites?.body);
  const stamp = String(query.time ?? "").replace(/:|-(?=\d\d\D)/g, "");
  const download = [sites?.name.replace(/\.\w+$/, ""), path.replace("/", "-").replace(".", stamp ? `-${stamp}.` : ".")].filter(Boolean).join("-");

  // An extract may be hundreds of megabytes, which the browser streams to disk if it fetches them itself.
  const href = sites ? URL.createObjectURL(await response.blob()) : urlOf(path, query);
  trial.abort();
  make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
