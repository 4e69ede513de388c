import { get } from "./api.js";
import { make, part } from "./dom.js";
import { state, update, watch } from "./state.js";
import { unitOf, words } from "./words.js";

/** @import { Legend } from "./api.js" */

/** @type {[number, string][]} */
const dayColors = [[1, "#f3d9f5ff"], [2, "#dba6e8ff"], [3, "#ba73d6ff"], [5, "#9243bdff"], [10, "#661f99ff"], [20, "#3a0a66ff"]];

/** @type {Map<string, Legend>} */
const legends = new Map();

/**
 * A product's own colours, with the shade that `style=coverage` gives to missing cells.
 * @param {string} product
 * @param {AbortSignal} signal
 */
export async function legendOf(product, signal) {
  let legend = legends.get(product);
  if (!legend) {
    /** @type {[Legend, Legend]} */
    const [own, coverage] = await Promise.all([get(`${product}/legend`, {}, signal), get(`${product}/legend`, { style: "coverage" }, signal)]);
    legend = { ...own, missingColor: coverage.missingColor };
    legends.set(product, legend);
  }
  return legend;
}

/**
 * The legend of a count of days. Its one hue tells it from the weather's.
 * @param {Legend} legend
 * @returns {Legend}
 */
export const inDays = (legend) => ({ ...legend, unit: "days", classes: dayColors.map(([from, color]) => ({ from, color })) });

/** @type {(legend: Legend | null | undefined, value: number) => string} */
const colorIn = (legend, value) => legend?.classes.findLast(({ from }) => from <= value)?.color ?? "transparent";

/**
 * A value's colour on the map.
 * @param {number} value
 */
export const colorOf = (value) => colorIn(state.legend, value);

/**
 * The colour of a value of the product, even while the map counts days.
 * @param {number} value
 */
export const productColorOf = (value) => colorIn(legends.get(state.product), value);

/** @param {string} color */
export function swatch(color) {
  const element = make("span", { className: "swatch" });
  element.style.setProperty("--color", color);
  return element;
}

export function showLegend() {
  watch(["products"], async (signal) => {
    // The map is shaded until it has a picture, which then brings its own legend.
    if (state.products && !state.legend) {
      const legend = await legendOf(state.product, signal);
      update({ legend: state.legend ?? legend });
    }
  });

  watch(["legend", "lang"], () => {
    const { legend } = state;
    if (legend) {
      part("legend").replaceChildren(
        make("ol", {}, ...legend.classes.map(({ from, color }) => make("li", {}, swatch(color), String(from)))),
        make("b", {}, unitOf(legend.unit)),
        make("div", {}, make("span", { className: "swatch bare" }), legend.unit === "days" ? words().days(0) : words().noEcho),
        make("div", {}, swatch(legend.missingColor), words().missing),
      );
    }
  });
}
