import { html, nothing } from "../lit-html.js";
import { effect, signal } from "../signals-core.mjs";
import { canEstimate, chosenSwath, hasCores, shown } from "../state/shown.js";
import { openCard, state, update } from "../state/state.js";
import { showSpan } from "../state/timeline.js";
import { openWatches } from "../watches/dialog.js";
import { endsOf, fromField, toField } from "../words/times.js";
import { words } from "../words/words.js";
import { saveFootprints, saveView } from "./download.js";
import { thresholdField, timeField } from "./fields.js";
import { pickRadarFiles, pickSites } from "./files.js";
import { button, closeButton, fieldOf, mount, part, toggle } from "./parts.js";

/**
 * Ends that were typed in the wrong order. They are kept, since the user who moves a span types one end before the other.
 * @type {import("../signals-core.mjs").Signal<{from: string, to: string} | null>}
 */
const reversed = signal(null);

export function showMenu() {
  effect(() => {
    void state.span;
    reversed.value = null;
  });
  mount("settings", () => {
    const texts = words();
    const setOpacity = (/** @type {Event} */ event) => update({ opacity: fieldOf(event).valueAsNumber });
    return html`
      <h2>${texts.settings}</h2>
      ${closeButton("close-settings", () => part("settings").hidePopover())}
      ${swathSettings()}
      <div class="buttons">
        ${button("choose-sites", texts.chooseSites, pickSites)}${button("choose-file", texts.chooseFile, pickRadarFiles)}
      </div>
      <p class="quiet">${texts.sitesHelp}</p>
      <div class="buttons">${button("open-watches", `${texts.editor.open}…`, openWatches)}</div>
      <hr>
      <div @change=${() => openCard("storms", {})}>${toggle("storms", texts.stormsAndTracks)}</div>
      <label><span>${texts.opacity}</span>
        <input id="opacity" type="range" min="30" max="100" step="5" .value=${String(state.opacity)} @input=${setOpacity}>
      </label>
      ${toggle("gsi", texts.gsiMap)}
      ${toggle("radars", texts.radars)}
      <ul id="radar-key">
        ${Object.entries(texts.radarStatus).map(([status, text]) => html`<li><span class="radar ${status}"></span>${text}</li>`)}
        <li><span class="mark gap"></span>${texts.outages.noFrames}</li>
        <li><span class="mark outage"></span>${texts.outages.someDown}</li>
      </ul>
      <div class="buttons">${button("open-outages", `${texts.outages.title}…`, openOutages)}</div>
      <hr>
      <fieldset ?disabled=${!shown.data}>
        <legend>${texts.downloadView}</legend>
        <div class="buttons">
          ${button("save-tif", "GeoTIFF", () => saveView("tif"))}${button("save-csv", "CSV", () => saveView("csv"))}
          ${button("save-footprints", texts.footprints, saveFootprints)}
        </div>
      </fieldset>
      <p id="key-help" class="quiet">${texts.keys}</p>
      <p class="quiet"><a href="swagger/index.html">API</a> · <a href="viewer/licenses.txt">${texts.licenses}</a></p>`;
  });
}

function openOutages() {
  part("settings").hidePopover();
  openCard("outages", { outages: "all" });
}

function swathSettings() {
  const swath = chosenSwath();
  if (!swath) {
    return nothing;
  }
  const texts = words();
  const estimate = html`${texts.between} <span class="badge estimate">${texts.estimate}</span>`;
  const between = html`
    <fieldset ?disabled=${!canEstimate(swath)}>${toggle("between", estimate)}</fieldset>
    <p class="quiet">${texts.betweenHelp}</p>`;
  return html`
    <div id="swath-settings">
      ${state.span && spanFields(reversed.value ?? endsOf(state.span))}
      ${swath.kind === "total" ? nothing : toggle("days", texts.countDays)}
      <div id="days-threshold">${swath.kind === "days" ? thresholdField() : nothing}</div>
      ${swath.kind === "max" && hasCores() ? between : nothing}
    </div>`;
}

/** @param {{from: string, to: string}} ends */
function spanFields({ from, to }) {
  return html`
    ${timeField("span-from", words().from, toField(from), (text) => setEnds(fromField(text), to))}
    ${timeField("span-to", words().to, toField(to), (text) => setEnds(from, fromField(text)))}
    ${reversed.value ? html`<p class="warning" role="alert">${words().reversed}</p>` : html`<p class="quiet">${words().fitted}</p>`}`;
}

/**
 * @param {string} from
 * @param {string} to
 */
function setEnds(from, to) {
  reversed.value = from > to ? { from, to } : null;
  if (from <= to) {
    showSpan(`${from}--${to}`);
  }
}
