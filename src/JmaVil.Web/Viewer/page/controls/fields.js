// Fields that are typed into. The page never writes to one that has the focus, since that would undo the keys so far.
import { Directive, directive } from "../directive.js";
import { html, noChange } from "../lit-html.js";
import { update } from "../state/state.js";
import { currentThreshold, product } from "../state/timeline.js";
import { unitOf, words } from "../words/words.js";

/** A pause of this length ends the typing, as Enter and leaving the field do. */
const pause = 700;

/** How long a field says that it has refused what was typed. */
const refusalTime = 8000;

/**
 * Takes what was typed, once that is whole and valid. After a mere pause, the text may be only on its way to what the user means.
 * If acting on it would lose something, it returns `notYet`, and is called again at Enter or when the field is left.
 * @typedef {(text: string, isPause: boolean) => unknown} Commit
 */

export const notYet = Symbol();

class Typed extends Directive {
  /** @type {HTMLInputElement | undefined} */
  #field;
  #value = "";
  #timer = 0;
  #isEdited = false;

  /** @type {Commit} */
  #commit = () => {};

  /**
   * @param {string} value What the view has.
   * @param {Commit} commit
   */
  render(value, commit) {
    this.#value = value;
    this.#commit = commit;
    this.#show();
    return noChange;
  }

  /**
   * @param {import("../directive.js").ElementPart} part
   * @param {Parameters<Typed["render"]>} values
   */
  update({ element }, values) {
    this.#field ??= this.#listenTo(/** @type {HTMLInputElement} */ (element));
    return this.render(...values);
  }

  /** @param {HTMLInputElement} field */
  #listenTo(field) {
    field.addEventListener("input", () => (this.#isEdited = true));

    // A key such as the first 0 of 04 changes no value, but the user is still typing.
    for (const type of ["input", "keyup"]) {
      field.addEventListener(type, () => {
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.#finish(true), pause);
      });
    }
    field.addEventListener("keydown", ({ key, isComposing }) => {
      if (key === "Enter" && !isComposing && field.reportValidity()) {
        this.#isEdited = true;
        this.#finish();
      }
    });
    field.addEventListener("blur", () => {
      if (!field.checkValidity() && field !== document.activeElement) {
        sayRefused(field);
      }
      this.#finish();
      this.#show();
    });
    return field;
  }

  #finish(isPause = false) {
    clearTimeout(this.#timer);
    if (this.#isEdited && this.#field?.checkValidity()) {
      this.#isEdited = false;
      this.#isEdited = this.#commit(this.#field.value, isPause) === notYet;
    }
  }

  #show() {
    if (this.#field && this.#field !== document.activeElement) {
      this.#isEdited = false;
      this.#field.value = this.#value;
    }
  }
}

export const typed = directive(Typed);

/**
 * Says why a field has its old value back. The note floats, so that the button which the user is pressing does not move.
 * @param {HTMLInputElement} field
 */
function sayRefused(field) {
  const textContent = field.type === "number" ? words().badNumber(field.min, field.max) : words().badDate;
  const note = Object.assign(document.createElement("span"), { className: "refused", role: "alert", textContent });
  field.after(note);
  field.addEventListener("focus", () => note.remove(), { once: true });
  setTimeout(() => note.remove(), refusalTime);
}

// The limits of a date never change. They make a year such as 0002 invalid on the way to 2026, and end the year at four digits.

/** @type {(id: string, label: string, value: string, commit: Commit) => unknown} */
export const timeField = (id, label, value, commit) => html`
  <label><span>${label}</span>
    <input id=${id} type="datetime-local" min="1900-01-01T00:00" max="2999-12-31T23:59" required ${typed(value, commit)}>
  </label>`;

/** @type {(id: string, label: string, value: string | null, commit: (date: string | null) => unknown) => unknown} */
export const dateField = (id, label, value, commit) => html`
  <label><span>${label}</span>
    <input id=${id} type="date" min="1900-01-01" max="2999-12-31" ${typed(value ?? "", (text) => commit(text || null))}>
  </label>`;

/** @type {(name: string, label: string, value: string, commit: (text: string) => unknown, hint?: string) => unknown} */
export const textField = (name, label, value, commit, hint = "") => html`
  <label class=${name}><span>${label}</span>
    <input autocomplete="off" spellcheck="false" placeholder=${hint} ${typed(value, (text) => commit(text.trim()))}>
  </label>`;

/**
 * @param {{name: string, label: string, unit: string, value: number, min?: number, max: number, step?: number}} field
 * @param {(value: number | null) => unknown} commit An empty field gives null.
 */
export const numberField = ({ name, label, unit, value, min = 0, max, step }, commit) => html`
  <label class="number ${name}"><span>${label}</span>
    <input type="number" min=${min} max=${max} step=${step ?? "any"} ${typed(String(value), (text) => commit(text ? Number(text) : null))}>
    <span class="quiet">${unitOf(unit)}</span>
  </label>`;

/** Storms, tracks, history, days and reports share one threshold, and each has a field for it. */
export const thresholdField = () => numberField(
  { name: "threshold", label: words().threshold, unit: product.value?.unit ?? "", value: currentThreshold(), max: 1000 },
  (threshold) => update({ threshold }),
);
