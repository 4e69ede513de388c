import { html } from "../lit-html.js";
import { sliderOutages } from "../state/outages.js";
import { timeline } from "../state/timeline.js";
import { lengthOf, spanOf } from "../words/times.js";
import { nameOf, words } from "../words/words.js";

/**
 * The marks under the slider. Frames are evenly spaced there, so a gap of any length is a cut between two of them.
 * A radar that is down throughout, as a spare slot is, has no mark: it would hide the others, and the map shows it.
 */
export function outageMarks() {
  const texts = words().outages;
  const times = timeline.data?.map(({ time }) => time) ?? [];
  const { gaps = [], radars = [] } = sliderOutages.data ?? {};
  const indexAt = (/** @type {string} */ time) => times.findLastIndex((each) => each <= time);
  const percentAt = (/** @type {number} */ index) => Math.min(Math.max((100 * index) / (times.length - 1), 0), 100);

  /** @type {(kind: string, first: number, last: number, label: string) => unknown} */
  const mark = (kind, first, last, label) => html`
    <span class="mark ${kind}" role="img" title=${label} aria-label=${label}
      .style=${`left: ${percentAt(first)}%; width: ${percentAt(last) - percentAt(first)}%`}></span>`;
  const downs = radars.filter(({ frames, downFrames }) => downFrames < frames).flatMap((radar) => radar.outages.map(({ start, end }) =>
    mark("outage", indexAt(start) - 0.5, indexAt(end) + 0.5, `${texts.wasDown(nameOf(radar))}: ${spanOf(start, end)}`)));
  const cuts = gaps.map(({ start, end, minutes }) =>
    mark("gap", indexAt(start) + 0.5, indexAt(start) + 0.5, `${texts.noFrames}: ${spanOf(start, end)} (${lengthOf(minutes)})`));
  return html`<div id="marks">${downs}${cuts}</div>`;
}
