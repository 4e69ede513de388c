// What a history asks: its measure, threshold, radius and dates. A report shares the first three.
import { dateField, numberField, thresholdField } from "../controls/fields.js";
import { fieldOf, numberChoice, options } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { firstThreshold, offeredMeasures, parseMeasure, writeMeasure } from "../state/measures.js";
import { isPhone } from "../state/screen.js";
import { state, update } from "../state/state.js";
import { currentThreshold, isRain, product } from "../state/timeline.js";
import { amount, words } from "../words/words.js";

/** @import { Measure } from "../state/measures.js" */

/** Null is each frame's own value, which is all that products other than rain have. */
export const chosenMeasure = () => (isRain() && state.measure ? parseMeasure(state.measure) : null);

export const isReversed = () => Boolean(state.since && state.until && state.since > state.until);

/** What makes a hit, as the API takes it. */
export function hitQuery() {
  const measure = chosenMeasure();
  return measure ? { measure: writeMeasure(measure), threshold: state.mm ?? firstThreshold(measure) } : { threshold: currentThreshold() };
}

export function historyQuery() {
  return {
    ...hitQuery(),
    radiusKm: state.radius || undefined, from: state.since ?? undefined, to: state.until ?? undefined, tz: state.zone,
  };
}

/**
 * On a phone the fields start folded, so that the episodes are in sight. The measure stays out, since nothing else tells of it.
 * @param {unknown} buttons They stand with the fields, where an answer that comes or goes during a press cannot move them.
 */
export function historyFields(buttons) {
  const texts = words();
  const measure = chosenMeasure();
  const { threshold } = hitQuery();
  const conditions = [
    `${measure ? `${nameOfMeasure(measure)} ` : ""}≥ ${amount(threshold, measure ? "mm" : product.value?.unit ?? "")}`,
    state.radius > 0 && texts.withinKm(state.radius),
  ];
  return html`
    ${isRain() ? html`<div class="fields">${measureChoice("history-measure")}</div>` : nothing}
    <details id="history-fields" class="conditions" ?open=${!isPhone.value}>
      <summary>${conditions.filter(Boolean).join(" · ")}<span class="hint">${texts.changeOrSave}</span></summary>
      <div class="fields">
        ${measure && measureFields(measure, (text) => update({ measure: text }))}
        ${hitThresholdField()}
        ${radiusChoice()}
        ${dateField("since", texts.from, state.since, (since) => update({ since }))}
        ${dateField("until", texts.to, state.until, (until) => update({ until }))}
      </div>
      ${buttons}
    </details>`;
}

export function radiusChoice() {
  const radii = [1, 2, 5, 10, 20, 50].map((km) => /** @type {[number, string]} */ ([km, `${km} km`]));
  return numberChoice("radius", words().radius, [[0, words().noRadius], ...radii]);
}

/** A measure has a threshold of its own, in mm. */
export function hitThresholdField() {
  const field = { name: "threshold", label: words().threshold, unit: "mm", value: hitQuery().threshold, max: 5000 };
  return chosenMeasure() ? numberField(field, (mm) => update({ mm })) : thresholdField();
}

/** @param {Measure} measure */
const nameOfMeasure = ({ kind, hours }) => (kind === "total" ? words().totalIn(words().hours(hours)) : words().measures[kind]);

/**
 * The measures on offer. The chosen one stands for its kind, with its own numbers.
 * @param {Measure | null} chosen
 */
export function measureChoices(chosen) {
  /** @type {[string, string][]} */
  const choices = [];
  for (const text of offeredMeasures) {
    const offered = /** @type {Measure} */ (parseMeasure(text));
    const isEdited = offered.kind !== "total" && offered.kind === chosen?.kind;
    choices.push([isEdited ? writeMeasure(chosen) : text, nameOfMeasure(offered)]);
  }
  return choices;
}

/** @param {string} id */
export function measureChoice(id) {
  const chosen = chosenMeasure();

  // A threshold that the user has typed goes along to the next measure. Only the examples differ from one to another.
  const mm = chosen ? state.mm : state.threshold ?? state.mm;
  return html`
    <label class="wide"><span>${words().measure}</span>
      <select id=${id} @change=${(/** @type {Event} */ event) => update({ measure: fieldOf(event).value || null, mm })}>
        ${options([["", words().measures.value], ...measureChoices(chosen)], chosen ? writeMeasure(chosen) : "")}
      </select>
    </label>`;
}

/**
 * @param {Measure} measure
 * @param {(text: string) => unknown} change
 */
export function measureFields(measure, change) {
  const texts = words();
  /** @type {(key: "hours" | "lullMm") => (value: number | null) => void} */
  const set = (key) => (value) => change(writeMeasure({ ...measure, [key]: value ?? measure[key] }));
  const hours = { name: "hours", unit: texts.hoursUnit, value: measure.hours };
  if (measure.kind === "continuous") {
    return html`
      ${numberField({ ...hours, label: texts.lullHours, min: 1, max: 72, step: 1 }, set("hours"))}
      ${numberField({ name: "lull", label: texts.lullMm, unit: "mm/h", value: measure.lullMm, max: 50, step: 0.1 }, set("lullMm"))}`;
  }
  if (measure.kind === "effective") {
    return html`<div class="wide">${numberField({ ...hours, label: texts.halfLife, min: 0.5, max: 240, step: 0.5 }, set("hours"))}</div>`;
  }
  return nothing;
}
