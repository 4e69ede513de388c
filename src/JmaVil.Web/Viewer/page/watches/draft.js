// A watch as the editor holds it, and as the API does.
import { signal } from "../signals-core.mjs";
import { firstThreshold, parseMeasure } from "../state/measures.js";
import { product, products } from "../state/timeline.js";
import { language, words } from "../words/words.js";

/**
 * @typedef {object} Condition
 * @property {"and" | "or"} joiner How it follows the one before.
 * @property {string} measure
 * @property {number} threshold
 * @property {string | null} column The column that has each place's own threshold, in place of that number.
 */

/** @typedef {{name: string, clearMinutes: number, conditions: Condition[]}} Stage */

/**
 * @typedef {object} Draft
 * @property {string} id
 * @property {string} product
 * @property {Stage[]} stages
 * @property {number} radiusKm
 * @property {string} channel "none", "mail", or the API's format.
 * @property {string} address A URL, or for mail the recipients.
 * @property {string} token
 * @property {"en" | "ja"} lang
 * @property {boolean} shared
 * @property {import("../state/state.js").SiteFile | null} file New places.
 * @property {Watch | null} stored The watch as the server has it. Null for a new one.
 */

/**
 * @typedef {{id: string, product: string, stages?: {name: string, rule: string, clearMinutes?: number | null}[] | null, rule?: string,
 *   measure?: string, threshold?: number | null, thresholdProperty?: string, over?: string, clearMinutes: number, radiusKm: number | null,
 *   url: string | null, format: string, lang: "en" | "ja", shared: boolean, places: number, secret?: string, warnings?: string[]}} Watch
 */

export const [mostStages, mostConditions] = [5, 16];

/** @type {import("../signals-core.mjs").Signal<Draft | null>} */
export const draft = signal(null);

/** @param {(copy: Draft) => unknown} change */
export function editDraft(change) {
  const copy = structuredClone(draft.peek());
  if (copy) {
    change(copy);
    draft.value = copy;
  }
}

/** @param {string} id */
export const productOf = (id) => products.data?.list.find((each) => each.id === id);

/** @param {string} id */
export const isRainProduct = (id) => Boolean(productOf(id)?.unit.startsWith("mm"));

/**
 * A condition to begin with. Its number is nobody's warning level.
 * @param {string} id The product's.
 * @returns {Condition}
 */
export function firstCondition(id) {
  const measure = isRainProduct(id) ? "total:1h" : "value";
  const parsed = parseMeasure(measure);
  return { joiner: "or", measure, threshold: parsed ? firstThreshold(parsed) : productOf(id)?.stormThreshold ?? 0, column: null };
}

/** @returns {Draft} */
export function newDraft() {
  const id = product.value?.id ?? "vil";
  return {
    id: "", product: id, stages: [{ name: words().editor.stageName(1), clearMinutes: 30, conditions: [firstCondition(id)] }], radiusKm: 0,
    channel: "none", address: "", token: "", lang: language(), shared: false, file: null, stored: null,
  };
}

/**
 * @param {string} rule In the one form in which the API gives it.
 * @returns {Condition[]}
 */
function conditionsOf(rule) {
  const condition = /(?: (and|or) )?([\w:.]+)>=(?:\[(.*?)\](?= and | or |$)|([\d.]+))/g;
  return [...rule.matchAll(condition)].map(([, joiner, measure = "", column, number]) =>
    ({ joiner: joiner === "and" ? "and" : "or", measure, threshold: Number(number ?? 0), column: column ?? null }));
}

/** @param {Stage} stage */
export function ruleOf({ conditions }) {
  return conditions.map(({ joiner, measure, threshold, column }, index) =>
    `${index > 0 ? ` ${joiner} ` : ""}${measure}>=${column === null ? threshold : `[${column}]`}`).join("");
}

/** @param {Stage[]} stages */
export const columnsOf = (stages) => [...new Set(stages.flatMap(({ conditions }) => conditions.flatMap(({ column }) => column ?? [])))];

/**
 * A plain watch is one stage with no name.
 * @param {Watch} watch
 * @returns {Stage[]}
 */
function stagesOf({ stages, rule, measure = "value", threshold, thresholdProperty, clearMinutes }) {
  const plain = { name: "", rule: rule ?? `${measure}>=${thresholdProperty ? `[${thresholdProperty}]` : threshold}`, clearMinutes };
  return (stages ?? [plain]).map((stage) =>
    ({ name: stage.name, clearMinutes: stage.clearMinutes ?? clearMinutes, conditions: conditionsOf(stage.rule) }));
}

/**
 * @param {Watch} watch
 * @returns {Draft}
 */
export function draftOf(watch) {
  const { id, url, format, lang, shared } = watch;
  const channel = url?.startsWith("mailto:") ? "mail" : format;
  return {
    id, product: watch.product, stages: stagesOf(watch), radiusKm: watch.radiusKm ?? 0, channel: url ? channel : "none",
    address: url?.replace(/^mailto:/, "") ?? "", token: "", lang, shared, file: null, stored: watch,
  };
}

/**
 * The settings for a PUT. Those that the editor has no field for stay as they are stored, and so do stages that were not touched.
 * @param {Draft} edited
 */
export function settingsOf(edited) {
  const { stored, stages, channel, address, token, radiusKm, lang, shared } = edited;
  const isTouched = !stored || JSON.stringify(stages) !== JSON.stringify(stagesOf(stored));
  const isMail = channel === "mail";
  const url = isMail ? `mailto:${address.split(/[\s,;、]+/).filter(Boolean).join(",")}` : address;
  return {
    ...stored, ...(isTouched && rulesOf(stages)), product: edited.product, radiusKm: radiusKm || null, lang, shared, secret: null,
    url: channel === "none" ? null : url, format: channel === "none" || isMail ? null : channel,
    token: (channel === "chatwork" && token) || null,
  };
}

/** @param {Stage[]} stages */
function rulesOf(stages) {
  const none = { stages: null, rule: null, measure: null, threshold: null, thresholdProperty: null };
  const [first] = stages;
  if (first && stages.length === 1 && first.name === "") {
    return { ...none, rule: ruleOf(first), clearMinutes: first.clearMinutes };
  }
  return { ...none, stages: stages.map((stage) => ({ name: stage.name, rule: ruleOf(stage), clearMinutes: stage.clearMinutes })) };
}
