// The stages of the watch that is being edited, and how often each would have been reached.
import { measureChoices, measureFields } from "../cards/history-fields.js";
import { numberField, textField } from "../controls/fields.js";
import { answer, button, closeButton, selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { signal } from "../signals-core.mjs";
import { ask } from "../state/api.js";
import { parseMeasure } from "../state/measures.js";
import { Resource } from "../state/resource.js";
import { readingOf } from "../state/sites.js";
import { labelOfMeasure } from "../words/labels.js";
import { datesOf } from "../words/times.js";
import { words } from "../words/words.js";
import { draft, editDraft, firstCondition, isRainProduct, mostConditions, mostStages, productOf, ruleOf } from "./draft.js";
import { draftPlaces } from "./places.js";

/** @import { History } from "../cards/history.js" */
/** @import { Condition, Draft, Stage } from "./draft.js" */

/** The question that the user last asked to have replayed, as JSON. A replay may be long, so an edit does not start another. */
const replayed = signal("");

function replayQuestion() {
  const list = draftPlaces.data?.list;
  if (!draft.value || !list || list.failure) {
    return null;
  }
  const { product, stages, radiusKm, stored } = draft.value;
  const shared = { ...readingOf(list.file), radiusKm: radiusKm || undefined, over: stored?.over };
  return { product, file: list.file, queries: stages.map((stage) => ({ ...shared, rule: ruleOf(stage), gapMinutes: stage.clearMinutes })) };
}

const replay = new Resource({
  request: () => JSON.stringify(replayQuestion()) === replayed.value && replayQuestion(),
  async load({ product, file, queries }, signal) {
    /** @type {(History & {warnings?: string[]})[]} */
    const ofStages = [];
    for (const query of queries) {
      ofStages.push(await ask(`${product}/episodes`, query, signal, file.body));
    }
    const said = draftPlaces.data?.list.warnings ?? [];
    const warnings = [...new Set(ofStages.flatMap((each) => each.warnings ?? []))].filter((warning) => !said.includes(warning));
    return { .../** @type {History} */ (ofStages[0]), warnings, ofStages };
  },
});

/** @param {Draft} edited */
export function stageFields(edited) {
  const texts = words().editor;
  const hasRoom = edited.stages.flatMap(({ conditions }) => conditions).length < mostConditions;
  return html`
    <p class="quiet">${texts.stagesHelp}</p>
    <ol id="stages">${edited.stages.map((stage, index) => stageItem(edited, stage, index, hasRoom))}</ol>
    <div class="buttons">
      ${hasRoom && edited.stages.length < mostStages ? button("add-stage", texts.addStage, addStage) : nothing}
      <button id="replay" type="button" ?disabled=${!replayQuestion()} @click=${startReplay}>${texts.replay}</button>
    </div>
    <div id="replayed" role="status">${answer(replay, (found) => replayResult(found, edited.stages))}</div>`;
}

const startReplay = () => (replayed.value = JSON.stringify(replayQuestion()));

/** A new stage starts as a copy of the one below, since stages mostly differ only in their numbers. */
function addStage() {
  editDraft(({ stages }) => {
    const last = /** @type {Stage} */ (stages.at(-1));
    last.name ||= words().editor.stageName(stages.length);
    const room = mostConditions - stages.flatMap(({ conditions }) => conditions).length;
    const conditions = structuredClone(last.conditions.slice(0, room));
    stages.push({ name: words().editor.stageName(stages.length + 1), clearMinutes: last.clearMinutes, conditions });
  });
}

/**
 * @param {NonNullable<typeof replay.data>} found
 * @param {Stage[]} stages
 */
function replayResult({ from, to, frames, ofStages }, stages) {
  const texts = words();
  const lines = ofStages.map(({ places }, index) => {
    const counts = places.map(({ episodes }) => episodes.length).filter((count) => count > 0);
    const times = counts.reduce((sum, count) => sum + count, 0);
    const name = stages[index]?.name || texts.board.hit;
    return html`<li><b>${name}</b> · ${texts.editor.wouldHaveFired(times, counts.length, places.length)}</li>`;
  });
  return html`<ul>${lines}</ul><p class="quiet">${datesOf(from, to)} · ${texts.frames(frames)}</p>`;
}

/**
 * @param {Draft} edited
 * @param {Stage} stage
 * @param {number} index
 * @param {boolean} hasRoom
 */
function stageItem(edited, stage, index, hasRoom) {
  const texts = words().editor;
  /** @param {(copy: Stage) => unknown} change */
  const edit = (change) => editDraft(({ stages }) => change(/** @type {Stage} */ (stages[index])));
  const clearField = { name: "clear", label: texts.clearAfter, unit: texts.minutes, value: stage.clearMinutes, max: 10_080, step: 1 };
  const add = () => edit(({ conditions }) => conditions.push(firstCondition(edited.product)));
  const rows = stage.conditions.map((condition, at) => conditionRow(
    edited.product, condition, at === 0,
    (changes) => edit(({ conditions }) => Object.assign(conditions[at] ?? {}, changes)),
    stage.conditions.length > 1 ? () => edit(({ conditions }) => conditions.splice(at, 1)) : null,
  ));
  return html`
    <li>
      <div class="fields">
        ${textField("stage-name", texts.stage(index + 1), stage.name, (name) => edit((copy) => (copy.name = name)))}
        ${numberField(clearField, (minutes) => edit((copy) => (copy.clearMinutes = minutes ?? copy.clearMinutes)))}
      </div>
      ${edited.stages.length > 1 ? closeButton(nothing, () => editDraft(({ stages }) => stages.splice(index, 1)), texts.remove) : nothing}
      ${rows}
      ${hasRoom ? html`<button class="add-condition" type="button" @click=${add}>${texts.addCondition}</button>` : nothing}
    </li>`;
}

/**
 * @param {string} product
 * @param {Condition} condition
 * @param {boolean} isFirst
 * @param {(changes: Partial<Condition>) => unknown} change
 * @param {(() => unknown) | null} remove
 */
function conditionRow(product, { joiner, measure, threshold, column }, isFirst, change, remove) {
  const texts = words();
  const parsed = parseMeasure(measure);

  // A watch that was made through the API may have a measure or a column that the page would not offer.
  const offered = new Map([["value", texts.measures.value], ...(isRainProduct(product) ? measureChoices(parsed) : [])]);
  offered.set(measure, offered.get(measure) ?? labelOfMeasure(measure));
  const columns = [...new Set([...(draftPlaces.data?.list.columns ?? []), ...(column === null ? [] : [column])])];
  const sources = columns.map((name) => /** @type {[string, string]} */ ([name, texts.editor.column(name)]));
  const chooseSource = (/** @type {string} */ name) => change({ column: name || null });
  const unit = measure === "value" || measure.startsWith("max") ? productOf(product)?.unit ?? "" : "mm";
  const number = { name: "threshold", label: texts.editor.value, unit, value: threshold, max: 5000 };

  /** @type {[Condition["joiner"], string][]} */
  const joiners = [["or", texts.editor.or], ["and", texts.editor.and]];
  return html`
    <div class="condition">
      ${isFirst ? nothing : selectField("joiner", texts.editor.joiner, joiners, joiner, (chosen) => change({ joiner: chosen }))}
      <div class="fields">
        ${selectField("measure", texts.measure, [...offered], measure, (chosen) => change({ measure: chosen }))}
        ${selectField("source", texts.threshold, [["", texts.editor.number], ...sources], column ?? "", chooseSource)}
        ${column === null ? numberField(number, (value) => change({ threshold: value ?? threshold })) : nothing}
      </div>
      ${parsed && html`<div class="fields">${measureFields(parsed, (text) => change({ measure: text }))}</div>`}
      ${remove && closeButton(nothing, remove, texts.editor.remove)}
    </div>`;
}
