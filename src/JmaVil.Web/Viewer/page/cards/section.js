// One place on the board. A stage is told by its name and its count of marks as well as by its colour.
import { caveats } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { colorOfStage, doubtOf, rankOf, shapes, status } from "../state/board.js";
import { choiceOfSite } from "../state/sites.js";
import { state, update } from "../state/state.js";
import { approach } from "../state/subject.js";
import { labelOfMeasure } from "../words/labels.js";
import { lengthOf, recentMomentOf } from "../words/times.js";
import { amount, words } from "../words/words.js";

/** @import { Section } from "../state/board.js" */

/**
 * The API names the one stage of a plain watch "hit".
 * @param {string} stage
 */
const nameOfStage = (stage) => (stage === "hit" ? words().board.hit : stage);

/** @param {string} time */
const timeOf = (time) => recentMomentOf(time, status.data?.time ?? time);

/** @param {number} rank */
export const labelOfStage = (rank) => `${"▲".repeat(rank)} ${nameOfStage(status.data?.stages[rank - 1] ?? "")}`;

/** @param {number} rank */
export function stageChip(rank) {
  if (rank === 0) {
    return html`<span class="chip clear">${words().board.clear}</span>`;
  }
  return html`<span class="chip stage" .style=${`--stage: ${colorOfStage(rank)}`}>${labelOfStage(rank)}</span>`;
}

/** @param {keyof ReturnType<typeof words>["board"]["doubts"]} doubt */
export const doubtChip = (doubt) => html`<span class="chip doubt">${words().board.doubts[doubt]}</span>`;

/**
 * @param {Section} place
 * @param {Record<string, string>} units
 */
export function sectionRow(place, units) {
  const texts = words();
  const [rank, doubt] = [rankOf(place), doubtOf(place)];
  const values = Object.entries(place.values ?? {}).map(([measure, value]) =>
    html`<span>${labelOfMeasure(measure)} <b>${value === null ? texts.missing : amount(value, units[measure] ?? "")}</b></span> `);
  const unseen = Object.entries(place.unseenMinutes ?? {}).map(([measure, minutes]) =>
    `${labelOfMeasure(measure)}: ${texts.unseenFor(lengthOf(minutes))}`);
  return html`
    <li class=${doubt ? "in-doubt" : ""} .style=${`--stage: ${colorOfStage(rank) ?? "transparent"}`}>
      <button type="button" @click=${() => show(place)}>
        <span class="head">
          <b>${place.name}</b> ${rank > 0 || !doubt ? stageChip(rank) : nothing} ${doubt ? doubtChip(doubt) : nothing}
        </span>
        <span class="values">${values}${place.since && html`<span>${texts.board.since(timeOf(place.since))}</span>`}</span>
        ${nearness(place)}${clearing(place)}
        ${caveats([place.lastSeen && texts.board.lastSeen(timeOf(place.lastSeen)), unseen.join(" · ")])}
      </button>
    </li>`;
}

/**
 * Rounded down, so that 100 % means reached.
 * @param {Section} place
 */
function nearness({ nextStage, ratio }) {
  if (!nextStage || typeof ratio !== "number") {
    return nothing;
  }
  const color = colorOfStage((status.data?.stages.indexOf(nextStage) ?? 0) + 1);
  return bar("next", ratio, color ?? "", words().board.ofNext(Math.floor(100 * ratio + 1e-9), nameOfStage(nextStage)));
}

/** @param {Section} place */
function clearing({ belowMinutes, clearMinutes, held }) {
  if (!clearMinutes || !(belowMinutes || held)) {
    return nothing;
  }
  const say = held ? words().board.heldAt : words().board.below;
  return bar("clearing", (belowMinutes ?? 0) / clearMinutes, "var(--accent)", say(Math.floor(belowMinutes ?? 0), clearMinutes));
}

/** @type {(kind: string, share: number, color: string, label: string) => unknown} */
const bar = (kind, share, color, label) => html`
  <span class="gauge ${kind}"><span class="bar" .style=${`--share: ${Math.min(share, 1)}; --color: ${color}`}></span>${label}</span>`;

/**
 * A wall has no room for the place's card, so there the map only goes to it.
 * @param {Section} place
 */
function show({ id, name, lat, lon }) {
  const geometry = shapes.data?.find(({ properties }) => properties.id === id)?.geometry;
  const choice = choiceOfSite(geometry, name, lat && lon ? { lat, lon } : undefined);
  if (choice) {
    update(state.wall ? { sheet: "half" } : { ...choice, card: "board", sheet: "half" });
    approach(choice.point, 10);
  }
}
