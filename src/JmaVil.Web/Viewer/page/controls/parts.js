// What several panels are built from.
import { html, noChange, nothing, render } from "../lit-html.js";
import { effect } from "../signals-core.mjs";
import { state, tryAgain, update } from "../state/state.js";
import { caveatsOf } from "../words/caveats.js";
import { explain } from "../words/problems.js";
import { words } from "../words/words.js";

/** @param {string} id */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`The page has no #${id}.`);
  }
  return found;
}

/**
 * Keeps an element drawn from the state. Whatever a template is given becomes text, never markup.
 * @param {string} id
 * @param {() => unknown} template
 */
export function mount(id, template) {
  const element = part(id);
  effect(() => void render(template(), element));
}

/**
 * Draws the answer to the view's own request, or else that it is loading or has failed. What the answer warns of, or did not see,
 * always follows its finding.
 * @template Data
 * @param {import("../state/resource.js").Resource<any, Data>} resource
 * @param {(data: Data) => unknown} finding
 * @param {(data: Data) => unknown} details Whatever is long, and would push the caveats out of sight.
 */
export function answer(resource, finding, details = () => nothing) {
  const { status, data, failure } = resource;
  if (status === "loading") {
    return resource.isSlow ? html`<p class="loading" role="status">${words().loading}</p>` : noChange;
  }
  const drawn = data === undefined ? nothing : html`${finding(data)}${caveats(caveatsOf(Object(data)))}${details(data)}`;
  return html`${failure && failed(failure)}${drawn}`;
}

/**
 * The one look of whatever limits an answer.
 * @param {unknown[]} lines Those that are false are left out.
 */
export const caveats = (lines) => lines.filter(Boolean).map((line) => html`<div class="caveat">${line}</div>`);

/**
 * @param {import("../state/api.js").Failure} failure
 * @param {boolean} isOfResource Only those are repeated by "Try again".
 */
export function failed(failure, isOfResource = true) {
  const retry = html`<button class="retry" type="button" @click=${tryAgain}>${words().tryAgain}</button>`;

  // A refusal of the request itself would only come again.
  const mayHelp = failure.mayPass || failure.status >= 500 || failure.status === 401;
  return html`<div class="failure"><div>${explain(failure)}</div>${mayHelp && isOfResource ? retry : nothing}</div>`;
}

/** @param {string} color */
export const swatch = (color) => html`<span class="swatch" .style=${`--color: ${color}`}></span>`;

/** @param {string} path In a square of 20. */
export const icon = (path) => html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d=${path}></path></svg>`;

/** @type {(id: string, label: string, onClick: () => unknown) => unknown} */
export const button = (id, label, onClick) => html`<button id=${id} type="button" @click=${onClick}>${label}</button>`;

/** @type {(id: string, label: string, path: string, onClick: () => unknown) => unknown} */
export const iconButton = (id, label, path, onClick) =>
  html`<button id=${id} type="button" title=${label} aria-label=${label} @click=${onClick}>${icon(path)}</button>`;

/** @type {(id: string | typeof nothing, onClick: () => unknown, label?: string) => unknown} */
export const closeButton = (id, onClick, label = words().close) =>
  html`<button id=${id} class="close" type="button" title=${label} aria-label=${label} @click=${onClick}>×</button>`;

/** @param {Event} event */
export const fieldOf = (event) => /** @type {HTMLInputElement} */ (event.currentTarget);

/** @type {(choices: [value: string | number, label: string][], chosen: string | number | undefined) => unknown} */
export const options = (choices, chosen) =>
  choices.map(([value, label]) => html`<option value=${value} .selected=${value === chosen}>${label}</option>`);

/** @type {(key: "storms" | "radars" | "gsi" | "days" | "between", label: unknown) => unknown} */
export const toggle = (key, label) => html`
  <label><span>${label}</span>
    <input id="show-${key}" type="checkbox" .checked=${state[key]} @change=${() => update({ [key]: !state[key] })}>
  </label>`;

/**
 * @template {string | number} Value
 * @param {string} name Its class.
 * @param {string} label
 * @param {[Value, string][]} choices
 * @param {Value} chosen
 * @param {(value: Value) => unknown} choose
 */
export function selectField(name, label, choices, chosen, choose) {
  const change = (/** @type {Event} */ event) => choose(choices.find(([value]) => String(value) === fieldOf(event).value)?.[0] ?? chosen);
  return html`<label><span>${label}</span><select class=${name} @change=${change}>${options(choices, chosen)}</select></label>`;
}

/** @type {(key: "radius" | "tracks", label: string, choices: [number, string][]) => unknown} */
export const numberChoice = (key, label, choices) => selectField(key, label, choices, state[key], (value) => update({ [key]: value }));
