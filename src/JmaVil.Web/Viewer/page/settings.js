import { find, input, part } from "./dom.js";
import { state, update, watch } from "./state.js";
import { language } from "./words.js";

/** Ties the layer panel and the language switch to the view. */
export function showSettings() {
  part("language").addEventListener("click", () => update({ lang: language() === "ja" ? "en" : "ja" }));

  for (const key of /** @type {const} */ (["storms", "radars", "gsi"])) {
    const box = input(`show-${key}`);
    box.addEventListener("change", () => update({ [key]: box.checked }));
    watch([key], () => (box.checked = state[key]));
  }

  for (const [key, field] of /** @type {const} */ ([["swath", find("swath", HTMLSelectElement)], ["opacity", input("opacity")]])) {
    field.addEventListener("input", () => update({ [key]: Number(field.value) }));
    watch([key], () => (field.value = String(state[key])));
  }
}
