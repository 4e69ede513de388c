// One month of the calendar. Its days are those of JST, as the API's are.
import { answer, iconButton } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { isOfTotals, scoreOf, worstDays } from "../state/days.js";
import { archiveOutages } from "../state/outages.js";
import { showDay, spanOfDay } from "../state/shown.js";
import { state, update } from "../state/state.js";
import { flyTo } from "../state/subject.js";
import { calendarDateOf, day, instantOf, jstDateOf, lastMoment, lengthOf, minute, shifted } from "../words/times.js";
import { amount, words } from "../words/words.js";

/** @import { Day, Days } from "../state/days.js" */

/** Every month gets as many, so that the list below it never moves. */
const weeks = 6;

/** @param {string} date */
const midnightOf = (date) => shifted(`${date}T00:00+09:00`, 0);

/** @param {string} date */
export const isDayShown = (date) => state.span === spanOfDay(date, isOfTotals(), midnightOf(date));

/**
 * A calendar of the view would change if the map moved, so only the others go to where the day was worst.
 * @param {string} date
 * @param {Day} [hit]
 */
export function openDay(date, hit) {
  showDay(date, isOfTotals(), midnightOf(date));
  update({ month: date.slice(0, 7), sheet: "half" });
  if (hit && state.calendar !== "view") {
    flyTo({ lat: hit.maxLat, lon: hit.maxLon }, 6.5);
  }
}

/** @type {(month: string, by: number) => string} */
const turned = (month, by) => instantOf(Date.UTC(Number(month.slice(0, 4)), Number(month.slice(5)) - 1 + by)).slice(0, 7);

/**
 * It opens at the month of the worst day.
 * @param {Days} past
 */
export function monthGrid(past) {
  const texts = words().calendar;
  const month = state.month ?? (worstDays.value[0]?.date ?? jstDateOf(lastMoment(past.to))).slice(0, 7);
  const first = Date.parse(`${month}-01T00:00Z`);
  const sunday = first - new Date(first).getUTCDay() * day;
  const dates = Array.from({ length: 7 * weeks }, (_, index) => instantOf(sunday + index * day).slice(0, 10));
  const hits = new Map(past.days.map((each) => [each.date, each]));
  return html`
    <div id="month">
      <header>
        ${iconButton("earlier-month", texts.earlierMonth, "M12.5 4l-6 6 6 6", () => update({ month: turned(month, -1) }))}
        <h3>${calendarDateOf(`${month}-01`, { year: "numeric", month: "long" })}</h3>
        ${iconButton("later-month", texts.laterMonth, "M7.5 4l6 6-6 6", () => update({ month: turned(month, 1) }))}
      </header>
      <div class="weeks">
        ${dates.slice(0, 7).map((date) => html`<span class="quiet">${calendarDateOf(date, { weekday: "short" })}</span>`)}
        ${dates.map((date) => (date.startsWith(month) ? cell(date, hits.get(date), past.unit) : html`<span></span>`))}
      </div>
      <p class="quiet">${texts.key}</p>
      ${archiveOutages.failure ? answer(archiveOutages, () => nothing) : nothing}
    </div>`;
}

/**
 * The minutes of a day that no frame covers. Undefined until the archive's gaps are known.
 * @param {string} date
 */
function absentMinutesOn(date) {
  if (!archiveOutages.data) {
    return undefined;
  }
  const { from, to, gaps } = archiveOutages.data;
  const start = Date.parse(midnightOf(date));
  /** @type {(opens: string, closes: string) => number} */
  const overlap = (opens, closes) => Math.max(0, Math.min(Date.parse(closes), start + day) - Math.max(Date.parse(opens), start));
  return (day - overlap(from, to) + gaps.reduce((sum, gap) => sum + overlap(gap.start, gap.end), 0)) / minute;
}

/**
 * A day that was not wholly seen is marked, so that it does not pass for a fair one.
 * @param {string} date
 * @param {Day | undefined} hit
 * @param {string} unit
 */
function cell(date, hit, unit) {
  const texts = words();
  const absent = absentMinutesOn(date) ?? 0;
  const isEmpty = !hit && absent * minute >= day;
  const [worst] = worstDays.value;
  const share = hit && worst ? Math.sqrt(Math.max(0, scoreOf(hit)) / (scoreOf(worst) || 1)) : 0;
  const label = [
    calendarDateOf(date), hit && texts.calendar.upTo(amount(hit.max, unit)),
    absent > 0 && (isEmpty ? texts.outages.noFrames : texts.unseenFor(lengthOf(absent))),
  ].filter(Boolean).join(" · ");
  return html`
    <button type="button" class="${hit ? "hit" : ""} ${absent > 0 ? "unseen" : ""}" .style=${`--share: ${share}`} ?disabled=${isEmpty}
      title=${label} aria-label=${label} aria-pressed=${isDayShown(date)} @click=${() => openDay(date, hit)}>
      ${Number(date.slice(8))}
    </button>`;
}
