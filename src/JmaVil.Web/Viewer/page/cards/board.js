// The duty board: a watch's sections, worst first.
import { save } from "../controls/download.js";
import { answer, button, caveats } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { linkTo } from "../state/address.js";
import { doubtOf, isLost, rankOf, shapes, status } from "../state/board.js";
import { notify } from "../state/notices.js";
import { state, update } from "../state/state.js";
import { goTo } from "../state/timeline.js";
import { editWatch, keyForm } from "../watches/dialog.js";
import { momentOf } from "../words/times.js";
import { count, words } from "../words/words.js";
import { doubtChip, sectionRow, stageChip } from "./section.js";

/** @import { Status } from "../state/board.js" */

const listLength = 200;

/** @type {import("./sheet.js").Card} */
export const boardCard = {
  name: "board",
  kind: "list",
  isOpen: () => Boolean(state.watch),
  close() {
    setWall(false);
    update({ watch: null });
  },
  draw: () => html`
    <h2>${state.watch} <span id="board-time" class="quiet">${asOf()}</span></h2>
    ${isLost() ? html`<p id="lost" role="alert">${words().board.lost}</p>` : nothing}
    ${status.failure?.status === 401 ? html`<p class="quiet">${words().board.notShared}</p>${keyForm()}` : answer(status, tally, list)}`,
};

function asOf() {
  const { time, test } = status.data ?? {};
  return html`${time && `${momentOf(time)} ${state.zone}`} ${test ? html`<span class="badge test">${words().test}</span>` : nothing}`;
}

/**
 * How many places are in each stage and in each doubt. The list may be longer than the screen.
 * @param {Status} now
 */
function tally({ places, stages }) {
  const ofStages = stages.map((_, index) => stages.length - index).map((rank) =>
    ({ chip: stageChip(rank), size: places.filter((place) => rankOf(place) === rank).length }));
  const ofDoubts = [...new Set(places.map(doubtOf))].flatMap((doubt) =>
    (doubt ? [{ chip: doubtChip(doubt), size: places.filter((place) => doubtOf(place) === doubt).length }] : []));
  const clear = { chip: stageChip(0), size: places.filter((place) => rankOf(place) === 0 && !doubtOf(place)).length };
  const texts = words().board;
  return html`
    <ul id="tally" role="status">
      ${[...ofStages, ...ofDoubts, clear].map(({ chip, size }) => (size > 0 ? html`<li>${chip} <b>${count(size)}</b></li>` : nothing))}
    </ul>
    ${caveats([places.some((place) => place.state === "stale") && texts.stale, places.length === 0 && texts.noPlaces])}
    ${shapes.failure && !isLost() ? answer(shapes, () => nothing) : nothing}`;
}

/** @param {Status} now */
function list({ places, units }) {
  const texts = words().board;
  const rest = places.length - listLength;
  return html`
    <ol id="sections" class="rows">
      ${places.slice(0, listLength).map((place) => sectionRow(place, units))}
      ${rest > 0 ? html`<li class="quiet">${texts.moreOnMap(rest)}</li>` : nothing}
    </ol>
    <div class="buttons">
      ${button("wall", state.wall ? texts.leaveWall : texts.wall, () => setWall(!state.wall))}
      ${state.wall ? nothing : html`
        ${button("board-link", texts.link, showLink)}${button("save-log", texts.log, saveLog)}${button("edit-watch", texts.edit, edit)}`}
    </div>`;
}

const saveLog = () => save(`watches/${state.watch}/log.xlsx`, { tz: state.zone });

const edit = () => editWatch(state.watch ?? "");

/** The link is shown, and not copied, since browsers give the clipboard only to pages on HTTPS. */
function showLink() {
  const link = linkTo({ watch: state.watch, lang: state.lang });
  notify({ say: () => html`${words().board.linkHelp}<br><a href=${link}>${link}</a>`, about: () => state.watch });
}

/**
 * A browser may refuse full screen, and a kiosk's has it already. The layout is the wall's either way.
 * @param {boolean} wall
 */
function setWall(wall) {
  update({ wall, sheet: wall ? "up" : "half" });
  if (wall) {
    goTo(null);
    document.documentElement.requestFullscreen?.().catch(() => {});
  } else if (document.fullscreenElement) {
    document.exitFullscreen();
  }
}
