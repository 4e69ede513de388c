// The cards. On a desktop they lie down the sides. A phone has them in one sheet, one at a time, which is pulled up and down.
import { closeButton, mount, part } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { state, update } from "../state/state.js";
import { words } from "../words/words.js";
import { boardCard } from "./board.js";
import { calendarCard } from "./calendar.js";
import { historyCard } from "./history.js";
import { outagesCard } from "./outages.js";
import { readingCard } from "./reading.js";
import { sitesCard } from "./sites.js";
import { stormsCard } from "./storms.js";

/**
 * @typedef {object} Card
 * @property {import("../state/state.js").CardName} name
 * @property {"list" | "past"} [kind] On a desktop, lists of the present are at the left, and one card of the past is at the right.
 * @property {() => boolean} isOpen
 * @property {() => void} close
 * @property {() => unknown} draw
 */

const cards = [boardCard, readingCard, sitesCard, stormsCard, historyCard, calendarCard, outagesCard];
const stops = /** @type {const} */ (["down", "half", "up"]);

/** A shorter move of a finger, in pixels, is a tap. */
const leastDrag = 8;

export function showCards() {
  mount("sheet", () => {
    const open = cards.filter((card) => card.isOpen());
    const front = open.find(({ name }) => name === state.card) ?? open.find((card) => card.kind === "past") ?? open[0];
    part("overlay").dataset.sheet = front ? state.sheet : "none";
    part("overlay").classList.toggle("wall", state.wall && boardCard.isOpen());
    return html`
      <div id="grip" @pointerdown=${drag}>
        <button id="handle" type="button" aria-label=${words().pullSheet} aria-expanded=${state.sheet === "up"} @click=${pull}></button>
        ${open.map((card) => tab(card, card === front))}
      </div>
      <div id="cards">${cards.map((card) => (open.includes(card) ? section(card, card === front) : nothing))}</div>`;
  });
}

/** @type {(card: Card, isInFront: boolean) => unknown} */
const tab = ({ name }, isInFront) => html`
  <button id="${name}-tab" class="tab" type="button" aria-pressed=${isInFront}
    @click=${() => update({ card: name, sheet: state.sheet === "down" ? "half" : state.sheet })}>${words().cards[name]}</button>`;

/** @type {(card: Card, isInFront: boolean) => unknown} */
const section = ({ name, kind, close, draw }, isInFront) => html`
  <section id=${name} class="panel card ${kind} ${isInFront ? "front" : ""}" aria-label=${words().cards[name]}>
    ${closeButton(`close-${name}`, close)}${draw()}
  </section>`;

const pull = () => update({ sheet: state.sheet === "half" ? "up" : "half" });

/**
 * The sheet follows the finger, and then goes to the next stop in that direction, or past it after a long pull.
 * @param {PointerEvent} start
 */
function drag(start) {
  const sheet = part("sheet");
  const height = sheet.offsetHeight;
  const dragging = new AbortController();
  const { signal } = dragging;

  addEventListener("pointermove", ({ clientY, pointerId }) => {
    if (Math.abs(start.clientY - clientY) > leastDrag || sheet.style.height) {
      part("grip").setPointerCapture(pointerId);
      sheet.style.height = `${height + start.clientY - clientY}px`;
      sheet.classList.add("dragged");
    }
  }, { signal });

  /** @param {PointerEvent} end */
  function release(end) {
    const rise = end.type === "pointerup" && sheet.style.height ? start.clientY - end.clientY : 0;
    dragging.abort();
    sheet.style.height = "";
    sheet.classList.remove("dragged");
    if (Math.abs(rise) > leastDrag) {
      const index = stops.indexOf(state.sheet) + Math.sign(rise) * (Math.abs(rise) > innerHeight / 2 ? 2 : 1);
      update({ sheet: stops[Math.min(Math.max(index, 0), stops.length - 1)] });
    }
  }
  addEventListener("pointerup", release, { signal });
  addEventListener("pointercancel", release, { signal });
}
