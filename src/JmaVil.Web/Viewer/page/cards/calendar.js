// The days that had hail or heavy rain: a month of them, and all of them ranked.
import { saveButtons } from "../controls/download.js";
import { numberField, thresholdField } from "../controls/fields.js";
import { answer, selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { days, daysQuery, dayThreshold, isOfSites, isOfTotals, ranking, rankings, scoreOf, worstDays } from "../state/days.js";
import { isPhone } from "../state/screen.js";
import { usableLists } from "../state/sites.js";
import { state, update } from "../state/state.js";
import { isRain, product } from "../state/timeline.js";
import { calendarDateOf, datesOf, lengthOf } from "../words/times.js";
import { amount, count, words } from "../words/words.js";
import { radiusChoice } from "./history-fields.js";
import { isDayShown, monthGrid, openDay } from "./month.js";

/** @import { Day, Days } from "../state/days.js" */

const listLength = 100;

/** @type {import("./sheet.js").Card} */
export const calendarCard = {
  name: "calendar",
  kind: "past",
  isOpen: () => Boolean(state.calendar),
  close: () => update({ calendar: null, month: null }),
  draw: () => html`<h2>${words().calendar.title}</h2>${fields()}${answer(days, found, monthAndList)}`,
};

/** @param {string} key */
const nameOfRanking = (key) => words().calendar.rankings[key] ?? words().calendar.sumOf(key.replace("sum:", ""));

function fields() {
  const texts = words();
  const { wheres, dailies } = texts.calendar;
  const places = /** @type {const} */ (["japan", "view", "sites"]).filter((each) => each !== "sites" || usableLists.value.length > 0);
  const where = places.find((each) => each === state.calendar) ?? "japan";
  const unit = isOfTotals() ? "mm" : product.value?.unit ?? "";
  const rainField = { name: "threshold", label: texts.threshold, unit, value: dayThreshold(), max: 5000 };
  const conditions = `${wheres[where]} · ${isRain() ? `${dailies[state.daily]} ` : ""}≥ ${amount(dayThreshold(), unit)}`;
  return html`
    <details class="conditions" ?open=${!isPhone.value}>
      <summary>${conditions}<span class="hint">${texts.changeOrSave}</span></summary>
      <div class="fields">
        ${selectField("where", texts.calendar.where, places.map((each) => [each, wheres[each]]), where, (calendar) => update({ calendar }))}
        ${selectField("rank-by", texts.calendar.rankBy, rankings().map((key) => [key, nameOfRanking(key)]), ranking(), rankBy)}
        ${isRain() ? dailyChoice() : nothing}
        ${isOfTotals() ? numberField(rainField, (mm) => update({ mm })) : thresholdField()}
        ${isOfSites() ? radiusChoice() : nothing}
        <div class="buttons">${saveButtons("save-days", tables)}</div>
      </div>
    </details>`;
}

/** @param {string} key */
const rankBy = (key) => update({ rankBy: key, month: null });

function dailyChoice() {
  const { dailies } = words().calendar;
  return selectField("daily", words().measure, [["total", dailies.total], ["max", dailies.max]], state.daily, (daily) => update({ daily }));
}

function tables() {
  const table = { path: `${state.product}/days`, query: { ...daysQuery(), tz: state.zone } };
  return isOfSites() ? usableLists.value.map(({ file }) => ({ ...table, file })) : [table];
}

/** @param {Days} past */
const found = ({ days: all, from, to }) =>
  html`<p class="found" role="status">${words().calendar.dayCount(all.length)} <span class="quiet">${datesOf(from, to)}</span></p>`;

/** @param {Days} past */
function monthAndList(past) {
  const rest = worstDays.value.length - listLength;
  return html`
    ${monthGrid(past)}
    <ol id="day-list" class="rows dated">
      ${worstDays.value.slice(0, listLength).map((day) => row(day, past.unit))}
      ${rest > 0 ? html`<li class="quiet">${words().moreInFile(rest)}</li>` : nothing}
    </ol>`;
}

/**
 * @param {Day} day
 * @param {string} unit
 */
function row(day, unit) {
  const texts = words();
  const extent = isOfSites() ? texts.siteCount(day.places) : `${count(Math.round(day.areaKm2))} km²`;
  const facts = { places: extent, areaKm2: extent, max: amount(day.max, unit) };
  const score = Object.entries(facts).find(([key]) => key === ranking())?.[1] ?? count(scoreOf(day));
  const others = [extent !== score && extent, ranking() !== "max" && texts.calendar.upTo(facts.max)].filter(Boolean).join(" · ");
  const unseen = day.absentMinutes > 0 ? html` <span class="caveat">${texts.unseenFor(lengthOf(day.absentMinutes))}</span>` : nothing;
  return html`
    <li><button type="button" aria-pressed=${isDayShown(day.date)} @click=${() => openDay(day.date, day)}>
      <span>${calendarDateOf(day.date)} <span class="quiet">${others}${unseen}</span></span> <b>${score}</b>
    </button></li>`;
}
