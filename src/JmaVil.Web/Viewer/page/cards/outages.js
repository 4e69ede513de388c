// A radar's card, with its outages. For all radars together, it has the archive's gaps too.
import { saveButtons } from "../controls/download.js";
import { answer, selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { radars } from "../map/radars.js";
import { archiveOutages } from "../state/outages.js";
import { state, update } from "../state/state.js";
import { currentTime, goTo } from "../state/timeline.js";
import { datesOf, lengthOf, momentOf, spanOf } from "../words/times.js";
import { nameOf, words } from "../words/words.js";

/** @import { Outages } from "../state/outages.js" */

const listLength = 200;

const chosenRadar = () => archiveOutages.data?.radars.find(({ id }) => id === state.outages);

/** @type {import("./sheet.js").Card} */
export const outagesCard = {
  name: "outages",
  kind: "past",
  isOpen: () => Boolean(state.outages),
  close: () => update({ outages: null }),
  draw() {
    const texts = words();
    const all = archiveOutages.data?.radars ?? [];
    const choices = all.map((radar) => /** @type {[string, string]} */ ([radar.id, nameOf(radar)]));
    const choose = (/** @type {string} */ outages) => update({ outages });
    return html`
      <h2>${texts.outages.title}</h2>
      <div class="fields">
        ${selectField("outages-of", texts.radars, [["all", texts.outages.all], ...choices], state.outages ?? "all", choose)}
        <div class="buttons">${saveButtons("save-outages", () => [{ path: `${state.product}/outages`, query: { tz: state.zone } }])}</div>
      </div>
      ${statusNow()}
      ${answer(archiveOutages, found, list)}`;
  },
};

function statusNow() {
  const { status } = radars.data?.find(({ id }) => id === state.outages) ?? {};
  return status && html`<p id="radar-now">${momentOf(currentTime() ?? "")} · <b>${words().radarStatus[status]}</b></p>`;
}

/** @param {Outages} past */
function found({ from, to, frames, gaps, radars: all }) {
  const texts = words().outages;
  const radar = chosenRadar();
  const outageCount = all.reduce((sum, { outages }) => sum + outages.length, 0);
  const ofAll = `${texts.gapCount(gaps.length)} · ${all.length > 0 ? texts.outageCount(outageCount) : texts.noFlags}`;
  return html`
    <p class="found">${radar ? texts.downIn(radar.downFrames, radar.frames) : ofAll}</p>
    <p class="quiet">${datesOf(from, to)} · ${words().frames(frames)}</p>`;
}

/** @param {Outages} past */
function list({ gaps, radars: all }) {
  const texts = words();
  const radar = chosenRadar();
  const absences = gaps.map(({ start, end, minutes }) =>
    ({ start, end, kind: "gap", what: texts.outages.noFrames, size: lengthOf(minutes) }));
  const outages = (radar ? [radar] : all).flatMap((each) => each.outages.map(({ start, end, frames, status }) =>
    ({ start, end, kind: "outage", what: `${nameOf(each)}: ${texts.radarStatus[status]}`, size: texts.frames(frames) })));
  const newestFirst = [...(radar ? [] : absences), ...outages].sort((a, b) => b.start.localeCompare(a.start));
  return html`
    <ol id="outage-list" class="rows dated">
      ${newestFirst.slice(0, listLength).map(({ start, end, kind, what, size }) => html`
        <li><button type="button" @click=${() => goTo(start, { swath: 0, radars: true })}>
          <span class="mark ${kind}"></span><span>${spanOf(start, end)} <span class="quiet">${what}</span></span><b>${size}</b>
        </button></li>`)}
      ${newestFirst.length > listLength ? html`<li class="quiet">${texts.moreInFile(newestFirst.length - listLength)}</li>` : nothing}
    </ol>`;
}
