// The places of the watch that is being edited: those of a new file, or else the stored ones.
import { siteFile } from "../cards/site-file.js";
import { oneListOf, siteTypes } from "../controls/files.js";
import { answer, fieldOf } from "../controls/parts.js";
import { html } from "../lit-html.js";
import { ask } from "../state/api.js";
import { Resource } from "../state/resource.js";
import { bodyOf, numbered, readList } from "../state/sites.js";
import { words } from "../words/words.js";
import { draft, editDraft } from "./draft.js";

export const draftPlaces = new Resource({
  request() {
    const { file, stored } = draft.value ?? {};
    return Boolean(file ?? stored?.places) && { file, id: stored?.id };
  },

  async load({ file, id }, signal) {
    const source = file ?? numbered({ name: `${id}.geojson`, body: bodyOf(await ask(`watches/${id}/places`, {}, signal)) });
    return { list: await readList(source, signal) };
  },
});

export function placesFields() {
  const texts = words();
  /** @param {{list: import("../state/sites.js").SiteList}} read */
  function listed({ list }) {
    if (!draft.value?.file) {
      return html`<p class="quiet">${texts.editor.storedPlaces(texts.siteCount(list.features.length))}</p>`;
    }
    const reread = (/** @type {object} */ choices) => editDraft((copy) => Object.assign(copy.file ?? {}, choices));
    return html`<ul class="site-files">${siteFile(list, reread, () => editDraft((copy) => (copy.file = null)))}</ul>`;
  }
  return html`
    <label class="picker"><span>${texts.editor.chooseFile}</span>
      <input id="watch-file" type="file" accept=${siteTypes} multiple @change=${take}>
    </label>
    ${answer(draftPlaces, listed)}`;
}

/** @param {Event} event */
async function take(event) {
  const picker = fieldOf(event);
  const list = await oneListOf([...(picker.files ?? [])]);
  picker.value = "";
  if (list) {
    editDraft((copy) => (copy.file = numbered(list)));
  }
}
