import { html, nothing } from "../lit-html.js";
import { picture } from "../map/picture.js";
import { effect } from "../signals-core.mjs";
import { state, update } from "../state/state.js";
import { storms, tracks } from "../state/storms.js";
import { choose, currentTime, goTo, neighbour, product, showSpan, step, timeline } from "../state/timeline.js";
import { endsOf, fromField, labelsOf, momentOf, toField } from "../words/times.js";
import { words } from "../words/words.js";
import { notYet, timeField } from "./fields.js";
import { outageMarks } from "./outage-marks.js";
import { fieldOf, icon, iconButton, mount } from "./parts.js";

const frameDelay = 400;
const lastFrameDelay = 1500;

export const togglePlaying = () => update({ playing: !state.playing && (timeline.data?.length ?? 0) > 1 });

/** The time bar: step, play, slider, and the jump to a date. */
export function showTransport() {
  mount("transport", () => {
    const texts = words();
    const time = currentTime();
    return html`
      <fieldset aria-label=${texts.time} ?disabled=${!product.value}>
        ${iconButton("earlier", texts.earlier, "M12.5 4l-6 6 6 6", () => step(-1))}
        <button id="play" type="button" title=${texts.play} aria-label=${texts.play} aria-pressed=${state.playing} @click=${togglePlaying}>
          ${icon(state.playing ? "M7 4v12M13 4v12" : "M6 4l10 6-10 6z")}
        </button>
        ${iconButton("later", texts.later, "M7.5 4l6 6-6 6", () => step(1))}
        ${slider(time)}
        <div id="jump-to">
          ${icon("M17 10a7 7 0 1 1-14 0a7 7 0 0 1 14 0M10 6v4l3 2")}${timeField("jump", texts.jump, time ? toField(time) : "", jump)}
        </div>
        <button id="live" type="button" aria-pressed=${!state.time} @click=${() => goTo(null)}>${texts.latest}</button>
      </fieldset>`;
  });
  effect(playNext);
}

const indexOfNow = () => timeline.data?.findLastIndex(({ time }) => time <= (currentTime() ?? "")) ?? 0;

/** @param {string | null} time */
function slider(time) {
  const frames = timeline.data ?? [];
  const [first, last] = [frames[0], frames.at(-1)];
  const labels = first && last && labelsOf(first.time, last.time);

  /** @param {Event} event */
  function slide(event) {
    const field = fieldOf(event);
    const chosen = frames[field.valueAsNumber];
    update({ playing: false });
    choose(chosen);
    field.valueAsNumber = indexOfNow();
  }

  // A new range would clamp the value, so the value is unset while there is no list.
  return html`
    <div id="track">
      <input id="slider" type="range" min="0" max=${Math.max(frames.length - 1, 0)} .value=${first ? String(indexOfNow()) : ""}
        aria-label=${words().time} aria-valuetext=${time ? `${momentOf(time)} ${state.zone}` : nothing} @input=${slide}>
      ${outageMarks()}
      <span id="first" class="quiet">${labels?.[0]}</span><span id="last" class="quiet">${labels?.[1]}</span>
    </div>`;
}

/**
 * A fixed span then ends at that time. A time before its start leaves the span, which a date that is half typed must not do.
 * @type {import("./fields.js").Commit}
 */
function jump(text, isPause) {
  const time = fromField(text);
  const from = state.span && endsOf(state.span).from;
  if (from && from <= time) {
    return showSpan(`${from}--${time}`);
  }
  return from && isPause ? notYet : goTo(time);
}

/** The next frame waits until this one is drawn, so a slow link slows the loop and drops nothing. It wraps only at the newest frame. */
function playNext() {
  const now = currentTime();
  if (!state.playing || [picture, storms, tracks].some(({ status }) => status === "loading")) {
    return undefined;
  }
  const timer = setTimeout(async () => {
    const next = await neighbour(1);
    const from = state.span ? endsOf(state.span).from : "";
    if (!state.playing || currentTime() !== now) {
      return;
    }
    if (next || now === product.value?.latest) {
      choose(next ?? timeline.data?.find(({ time }) => time > from));
    }

    // The later frames could not be listed, or there is no other to go to.
    if (currentTime() === now) {
      update({ playing: false });
    }
  }, now === product.value?.latest ? lastFrameDelay : frameDelay);
  return () => clearTimeout(timer);
}
