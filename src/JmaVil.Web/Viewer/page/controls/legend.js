import { html, nothing } from "../lit-html.js";
import { drawn } from "../map/picture.js";
import { productLegend } from "../state/legends.js";
import { isPhone } from "../state/screen.js";
import { state } from "../state/state.js";
import { unitOf, words } from "../words/words.js";
import { mount, swatch } from "./parts.js";

/** The legend of the picture that is on the map, and the credits. */
export function showLegend() {
  mount("legend", () => {
    const { legend = productLegend.data, swath } = drawn.value?.shown ?? {};
    return legend && legendKey(legend, swath?.kind, swath?.peak);
  });
  mount("credits", () => html`<p>${isPhone.value ? words().shortCredit : words().credit} · ${baseMapCredit()}</p>`);
}

export function baseMapCredit() {
  if (state.gsi) {
    return html`<a href="https://maps.gsi.go.jp/development/ichiran.html" rel="noreferrer">${words().gsiCredit}</a>`;
  }
  return html`Natural Earth · GeoNames · © <a href="https://www.openstreetmap.org/copyright" rel="noreferrer">OpenStreetMap</a>`;
}

/**
 * @param {import("../state/legends.js").Legend} legend
 * @param {import("../state/shown.js").Swath["kind"] | undefined} kind
 * @param {number} [peak]
 */
export function legendKey({ classes, unit, missingColor }, kind, peak) {
  const texts = words();
  const what = kind && { max: texts.highest, total: peak ? texts.wettestHours(peak) : texts.total, days: "" }[kind];
  const none = { max: texts.noEcho, total: texts.noRain, days: texts.days(0) }[kind ?? "max"];

  // The shade lies over a total's colours, so each has a strip that shows it shaded.
  return html`
    <div class="key" role="group" aria-label=${texts.legend} .style=${kind === "total" ? `--shade: ${missingColor}` : ""}>
      <ol>${classes.map(({ from, color }) => html`<li>${swatch(color)}${from}</li>`)}</ol>
      <b>${what ? html`<small>${what}</small>` : nothing}${unitOf(unit)}</b>
      <div>${swatch("transparent")}${none}</div>
      <div>${swatch(missingColor)}${kind === "total" ? texts.notAllSeen : texts.missing}</div>
    </div>`;
}
