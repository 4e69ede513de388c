// The dialog of watches: it asks for the write key, lists them, and edits one.
import { answer, button, closeButton, mount, part } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { effect, signal, untracked } from "../signals-core.mjs";
import { ask, writeKey } from "../state/api.js";
import { Resource } from "../state/resource.js";
import { goTo } from "../state/timeline.js";
import { nameOf, words } from "../words/words.js";
import { draft, draftOf, newDraft, productOf } from "./draft.js";
import { editor, outcome } from "./editor.js";

/** @import { Draft, Watch } from "./draft.js" */

const dialog = /** @type {HTMLDialogElement} */ (part("watches"));

const isOpen = signal(false);

/** The id of a watch that is to be edited as soon as the list has come. */
const wanted = signal("");

const watches = new Resource({
  request: () => isOpen.value && !draft.value && writeKey.value,

  /** @returns {Promise<{watches: Watch[]}>} */
  load: (_, overtaken) => ask("watches", {}, overtaken),
});

export function openWatches() {
  part("settings").hidePopover();
  isOpen.value = true;
  dialog.showModal();
  dialog.querySelector("input")?.focus();
}

/** @param {string} id */
export function editWatch(id) {
  draft.value = null;
  wanted.value = id;
  openWatches();
}

/** @param {Draft} first */
function startEditing(first) {
  outcome.value = {};
  draft.value = first;
}

/** @param {string} watch */
function showBoard(watch) {
  draft.value = null;
  dialog.close();
  goTo(null, { watch, camera: null, card: "board", sheet: "half" });
}

/** A draft outlives the dialog, so that a stray Esc loses nothing. */
export function showWatches() {
  dialog.addEventListener("close", () => (isOpen.value = dialog.open));
  effect(() => {
    const watch = watches.data?.watches.find(({ id }) => id === wanted.value);
    if (watch) {
      wanted.value = "";
      untracked(() => startEditing(draftOf(watch)));
    }
  });
  mount("watches", () => {
    const texts = words().editor;
    const edited = draft.value;
    const title = edited ? edited.stored?.id ?? texts.newWatch : texts.title;
    const back = edited && html`${button("all-watches", `${texts.title} ›`, () => (draft.value = null))} `;
    return isOpen.value ? html`
      <h2 id="watches-title">${back}${title}</h2>
      ${closeButton("close-watches", () => dialog.close())}
      ${edited ? editor(edited, showBoard) : overview()}` : nothing;
  });
}

function overview() {
  if (!writeKey.value || watches.failure?.status === 401) {
    return keyForm();
  }
  return answer(watches, () => html`<p class="quiet">${words().editor.about}</p>`, (found) => html`
    <ul id="watch-list" class="rows scrolled">${found.watches.map(row)}</ul>
    <div class="buttons">${button("new-watch", words().editor.newWatch, () => startEditing(newDraft()))}</div>`);
}

/** @param {Watch} watch */
function row(watch) {
  const texts = words();
  const product = productOf(watch.product);
  return html`
    <li>
      <button type="button" @click=${() => showBoard(watch.id)}>
        <b>${watch.id}</b><span class="quiet">${product && nameOf(product)} · ${texts.siteCount(watch.places)}</span>
      </button>
      <button class="edit" type="button" @click=${() => startEditing(draftOf(watch))}>${texts.board.edit}</button>
    </li>`;
}

/** It is drawn only where a key is lacking or was refused, so a key that is held is a wrong one. */
export function keyForm() {
  const texts = words();
  /** @param {SubmitEvent} event */
  function submit(event) {
    event.preventDefault();
    writeKey.value = String(new FormData(/** @type {HTMLFormElement} */ (event.currentTarget)).get("key")).trim();
  }
  return html`
    <form class="key-form" @submit=${submit}>
      <div class="fields">
        <label><span>${texts.writeKey}</span><input name="key" type="password" required pattern="[ -~]+" autocomplete="off"></label>
        <div class="buttons"><button>${texts.editor.useKey}</button></div>
      </div>
      <p class=${writeKey.value ? "warning" : "quiet"}>${writeKey.value ? texts.wrongKey : texts.whereKey}</p>
    </form>`;
}
