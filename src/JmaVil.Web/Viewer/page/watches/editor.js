// The form that makes or edits a watch.
import { numberField, textField } from "../controls/fields.js";
import { button, caveats, failed, selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { batch, signal } from "../signals-core.mjs";
import { Failure } from "../state/api.js";
import { edits } from "../state/board.js";
import { state, update } from "../state/state.js";
import { products } from "../state/timeline.js";
import { caveatsOf } from "../words/caveats.js";
import { withServerText } from "../words/problems.js";
import { nameOf, words } from "../words/words.js";
import { draft, draftOf, editDraft, firstCondition, productOf } from "./draft.js";
import { draftPlaces, placesFields } from "./places.js";
import { deleteWatch, saveWatch, sendTest } from "./saving.js";
import { stageFields } from "./stages.js";

/** @import { Draft, Watch } from "./draft.js" */
/** @import { Delivery } from "./saving.js" */
/** @typedef {{isBusy?: boolean, failure?: Failure, isHalfSaved?: boolean, answers?: Watch[], delivery?: Delivery}} Outcome */

/** @type {import("../signals-core.mjs").Signal<Outcome>} What came of the last press of a button. */
export const outcome = signal({});

/** The names of the chat services, by the API's formats. */
const chats = {
  text: "Slack", teams: "Microsoft Teams", googleChat: "Google Chat", discord: "Discord", lineWorks: "LINE WORKS", chatwork: "Chatwork",
};

/** @type {<Key extends keyof Draft>(key: Key) => (value: Draft[Key]) => void} */
const set = (key) => (value) => editDraft((copy) => (copy[key] = value));

/**
 * @param {Draft} edited
 * @param {(id: string) => unknown} showBoard
 */
export function editor(edited, showBoard) {
  const texts = words().editor;
  return html`
    <div class="scrolled">
      ${basics(edited)}
      <h3>${texts.sections}</h3>${placesFields()}
      <h3>${texts.stages}</h3>${stageFields(edited)}
      <h3>${texts.notices}</h3>${noticeFields(edited)}
    </div>
    <div id="saved" role="alert">${outcomeOf(outcome.value, edited)}</div>
    <fieldset class="buttons" ?disabled=${outcome.value.isBusy}>
      ${button("save-watch", texts.save, () => save(false, showBoard))}
      ${edited.channel === "none" ? nothing : button("test-watch", texts.saveAndTest, () => save(true, showBoard))}
      ${edited.stored && button("delete-watch", texts.delete, () => remove(edited.id))}
    </fieldset>`;
}

/** @param {Draft} edited */
function basics({ id, product, radiusKm, stored }) {
  const texts = words();
  const choices = products.data?.list.map((each) => /** @type {[string, string]} */ ([each.id, nameOf(each)])) ?? [];
  const radius = { name: "radius", label: texts.editor.radius, unit: "km", value: radiusKm, max: 3000 };
  return html`
    <div class="fields">
      ${stored ? nothing : html`<div class="wide">${textField("watch-id", texts.editor.id, id, set("id"), "route-42")}</div>`}
      ${selectField("watch-product", texts.product, choices, product, chooseProduct)}
      ${numberField(radius, (km) => set("radiusKm")(km ?? 0))}
    </div>`;
}

/**
 * The conditions stay if the product measures the same thing.
 * @param {string} product
 */
function chooseProduct(product) {
  const kindOf = (/** @type {string} */ id) => productOf(id)?.unit.replace("/h", "");
  editDraft((copy) => {
    if (kindOf(product) !== kindOf(copy.product)) {
      copy.stages.forEach((stage) => (stage.conditions = [firstCondition(product)]));
    }
    copy.product = product;
  });
}

/** @param {Draft} edited */
function noticeFields({ channel, address, token, lang, shared }) {
  const texts = words().editor;
  const channels = Object.entries({ none: texts.noChannel, mail: texts.mail, ...chats, json: texts.webhook });
  const addressField = channel === "mail"
    ? textField("address", texts.recipients, address, set("address"), "duty@example.org, chief@example.org")
    : textField("address", texts.url, address, set("address"), "https://");

  /** @type {[Draft["lang"], string][]} */
  const languages = [["ja", "日本語"], ["en", "English"]];
  return html`
    <div class="fields">
      ${selectField("channel", texts.channel, channels, channel, set("channel"))}
      ${selectField("notice-language", texts.language, languages, lang, set("lang"))}
      ${channel === "none" ? nothing : html`<div class="wide">${addressField}</div>`}
      ${channel === "chatwork" ? html`<div class="wide">${textField("token", texts.token, token, set("token"))}</div>` : nothing}
    </div>
    <label class="check">
      <input id="shared" type="checkbox" .checked=${shared} @change=${() => set("shared")(!shared)}><span>${texts.shared}</span>
    </label>`;
}

/**
 * @param {Outcome} last
 * @param {Draft} edited
 */
function outcomeOf({ isBusy, failure, isHalfSaved, answers, delivery }, { channel }) {
  const texts = words().editor;
  const secret = channel === "json" && answers?.find((each) => each.secret)?.secret;
  return html`
    ${isBusy ? html`<p class="loading">${texts.saving}</p>` : nothing}
    ${answers && html`<p>${texts.saved} ${delivery?.delivered ? texts.testSent : ""}</p>${caveats(warningsIn(answers))}`}
    ${delivery && caveats([
      !delivery.delivered && withServerText(texts.testFailed(delivery.status), delivery.error ?? ""),
      delivery.refused && texts.refused(delivery.refused.map(({ address }) => address).join(", ")),
      ...caveatsOf(delivery),
    ])}
    ${secret ? html`<p>${texts.secret} <code>${secret}</code></p>` : nothing}
    ${failure && html`${failed(failure, false)}${caveats([isHalfSaved && texts.halfSaved])}`}`;
}

/** @param {Watch[]} answers */
const warningsIn = (answers) => answers.flatMap((each) => caveatsOf({ ...each, places: [] }));

/**
 * The dialog stays open if there is something to read in it.
 * @param {boolean} withTest
 * @param {(id: string) => unknown} showBoard
 */
function save(withTest, showBoard) {
  return attempt(async () => {
    const edited = /** @type {Draft} */ (draft.value);
    /** @type {Watch[]} */
    const answers = [];
    for await (const answer of saveWatch(edited, draftPlaces.data?.list.columns ?? [])) {
      answers.push(answer);
      outcome.value = { isBusy: true, isHalfSaved: true };
    }
    batch(() => {
      draft.value = draftOf(/** @type {Watch} */ (answers.at(-1)));
      outcome.value = { answers, isBusy: withTest };
      edits.value++;
    });
    if (withTest) {
      outcome.value = { answers, delivery: await sendTest(edited.id) };
    } else if (warningsIn(answers).length === 0 && !(edited.channel === "json" && answers.some(({ secret }) => secret))) {
      showBoard(edited.id);
    }
  });
}

/** @param {string} id */
function remove(id) {
  if (confirm(words().editor.confirmDelete(id))) {
    attempt(async () => {
      await deleteWatch(id);
      update({ watch: state.watch === id ? null : state.watch });
      outcome.value = {};
      draft.value = null;
    });
  }
}

/** @param {() => Promise<void>} write */
async function attempt(write) {
  outcome.value = { isBusy: true };
  try {
    await write();
  } catch (error) {
    outcome.value = { ...outcome.value, isBusy: false, failure: Failure.of(error) };
  }
}
