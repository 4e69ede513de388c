// The product, the period, the frame's time, and whatever the user must know before trusting the picture.
import { html, nothing } from "../lit-html.js";
import { drawn, picture } from "../map/picture.js";
import { effect, signal } from "../signals-core.mjs";
import { chosenSwath, shown } from "../state/shown.js";
import { state, update } from "../state/state.js";
import { currentTime, frame, goTo, product, products, serverNow } from "../state/timeline.js";
import { labelOf } from "../words/labels.js";
import { ago, clockOf, dateOf, endClockOf, lastMoment, minute, momentOf } from "../words/times.js";
import { language, nameOf, words } from "../words/words.js";
import { fieldOf, mount } from "./parts.js";
import { periodChoice } from "./period.js";

/** Frames come every 5 or 10 minutes and take some minutes to arrive, so by this age at least one is overdue. */
const staleAge = 30 * minute;

/** The age of the frame grows though nothing else changes. */
const ticks = signal(0);

export function showHeading() {
  setInterval(() => ticks.value++, 10_000);
  mount("heading", () => html`
    <div id="choices">${productChoice()}${periodChoice()}</div>
    ${when()}
    <div id="status"><span id="badges" role="status">${badges()}</span><span id="age">${frame.value && ago(age())}</span></div>
    ${swathBadge()}`);
  effect(() => {
    const name = frame.value && product.value && `${clockOf(frame.value.time)} ${state.zone} ${nameOf(product.value)} · `;
    document.title = state.report ? words().report.title : `${name ?? ""}JmaVil`;
    document.documentElement.lang = language();
  });
}

function age() {
  void ticks.value;
  return serverNow() - Date.parse(frame.value?.time ?? "");
}

function productChoice() {
  // Another product has other units.
  const onChange = (/** @type {Event} */ event) => goTo(state.time, { product: fieldOf(event).value, span: state.span, threshold: null });
  return html`
    <select id="product" aria-label=${words().product} @change=${onChange}>
      ${products.data?.list.map((each) =>
        html`<option value=${each.id} .selected=${each.id === state.product} ?disabled=${each.frameCount === 0}>${nameOf(each)}</option>`)}
    </select>`;
}

/** A swath that ends at midnight ends on the day before, at 24:00. */
function when() {
  const time = frame.value?.time;
  const swath = chosenSwath();
  const isEnd = swath && swath.from !== swath.to;
  const switchZone = () => update({ zone: state.zone === "JST" ? "UTC" : "JST" });
  return html`
    <div id="when">
      <time id="clock" datetime=${time ?? nothing}>${time ? (isEnd ? endClockOf : clockOf)(time) : "--:--"}</time>
      <button id="zone" type="button" title=${words().switchZone} @click=${switchZone}>${state.zone}</button>
      <span id="date">${time && dateOf(isEnd ? lastMoment(time) : time, { year: "numeric", weekday: "short" })}</span>
    </div>`;
}

function freshness() {
  if (!frame.value) {
    return null;
  }
  if (frame.value.time !== product.value?.latest) {
    return "past";
  }

  // An hour's rainfall may be issued only once an hour.
  if (age() > staleAge * (product.value.periodMinutes >= 60 ? 3 : 1)) {
    return "stale";
  }
  return state.time || state.offline ? null : "live";
}

function badges() {
  const texts = words();
  const fresh = freshness();
  const old = drawn.value?.shown;
  return [
    state.offline && ["offline", texts.offline],
    fresh && [fresh, texts[fresh]],
    (shown.data ?? old)?.test && ["test", texts.test],
    picture.isSlow && ["loading", old ? stillShows(old) : texts.loading],
  ].map((badge) => (badge ? html`<span class="badge ${badge[0]}">${badge[1]}</span>` : nothing));
}

/**
 * The date and the product are named only where they are not those of the heading.
 * @param {import("../state/shown.js").Shown} old
 */
function stillShows(old) {
  const isSameDay = dateOf(old.end) === dateOf(currentTime() ?? old.end);
  const other = products.data?.list.find(({ id }) => id === old.product && id !== state.product);
  const time = isSameDay ? clockOf(old.end) : momentOf(old.end);
  return words().stillShows(old.swath ? labelOf(old.swath) : "", other ? `${time} (${nameOf(other)})` : time);
}

/** It opens the menu, which has the swath's settings. */
function swathBadge() {
  const swath = chosenSwath();
  if (!swath) {
    return nothing;
  }
  const frameCount = frame.value ? shown.data?.frameCount : 0;
  const isKnown = frameCount !== undefined && shown.status !== "loading";
  return html`
    <div id="period">
      <button class="badge swath ${swath.kind}" type="button" popovertarget="settings">
        ${labelOf(swath)}${isKnown ? ` · ${words().frames(frameCount)}` : ""}
      </button>
      ${swath.isEstimate ? html`<span class="badge estimate">${words().estimate}</span>` : nothing}
    </div>`;
}
