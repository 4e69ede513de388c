import { html, nothing } from "../lit-html.js";
import { signal } from "../signals-core.mjs";
import { urlOf } from "../state/api.js";
import { dismiss, notify } from "../state/notices.js";
import { state } from "../state/state.js";
import { goTo, products } from "../state/timeline.js";
import { explain } from "../words/problems.js";
import { nameOf, words } from "../words/words.js";
import { button, mount, part } from "./parts.js";

/** @typedef {{product: string, time: string, outcome: "created" | "replaced" | "unchanged"}} Stored */
/** @typedef {{name: string, reason: string, code?: string, cause?: string}} Refusal */
/** @typedef {{frames?: Stored[], skipped?: Refusal[], rejected?: Refusal[]} & import("../state/api.js").Problem} Answer */
/** @typedef {{files: File[], progress?: number | "atWork", result?: {status: number, answer: Answer}}} Upload */

const listLength = 10;

const dialog = /** @type {HTMLDialogElement} */ (part("upload"));

/** @type {import("../signals-core.mjs").Signal<Upload>} */
const upload = signal({ files: [] });

/** @type {XMLHttpRequest | undefined} */
let sending;

/** @param {File[]} files */
export function offerUpload(files) {
  sending?.abort();
  dismiss();
  upload.value = { files };
  dialog.showModal();
  part("write-key").focus();
}

/** The dialog that sends radar files. The key is stored nowhere. */
export function showUpload() {
  dialog.addEventListener("close", () => dialog.open || sending?.abort());
  mount("upload", () => {
    const texts = words();
    const { files, progress, result } = upload.value;
    const hasConflict = result?.answer.rejected?.some(({ code }) => code === "frameConflict");
    return html`
      <form @submit=${send}>
        <h2 id="upload-title">${texts.upload}</h2>
        <p id="file-names">${files.map(({ name }) => name).join(", ")}</p>
        <label><span>${texts.writeKey}</span><input id="write-key" type="password" required pattern="[ -~]+" autocomplete="off"></label>
        <p class="quiet">${texts.whereKey}</p>
        <progress aria-label=${texts.upload} ?hidden=${progress === undefined} value=${progress === "atWork" ? nothing : progress ?? 0}>
        </progress>
        <div id="reasons" role="alert">${result && outcomeOf(result.status, result.answer)}</div>
        <div class="buttons">
          <button id="send" ?disabled=${progress !== undefined}>${texts.send}</button>
          <button id="replace" ?hidden=${!hasConflict}>${texts.replace}</button>
          ${button("cancel-upload", texts.close, () => dialog.close())}
        </div>
      </form>`;
  });
}

/**
 * By XMLHttpRequest, since fetch does not tell an upload's progress.
 * @param {SubmitEvent} event
 */
function send(event) {
  event.preventDefault();
  const { files } = upload.value;
  const form = new FormData();
  files.forEach((file) => form.append("file", file));
  const request = new XMLHttpRequest();
  request.open("POST", urlOf("ingest", { replace: event.submitter === part("replace") }));
  request.setRequestHeader("Authorization", `Bearer ${/** @type {HTMLInputElement} */ (part("write-key")).value.trim()}`);
  request.responseType = "json";
  request.upload.addEventListener("progress", ({ loaded, total }) => (upload.value = { files, progress: total > 0 ? loaded / total : 0 }));
  request.upload.addEventListener("load", () => (upload.value = { files, progress: "atWork" }));
  request.addEventListener("error", () => finish(0, { reason: "unreachable" }));
  request.addEventListener("load", () => finish(request.status, request.response ?? {}));
  upload.value = { files, progress: 0 };
  sending = request;
  request.send(form);
}

/**
 * @param {number} status
 * @param {Answer} answer
 */
async function finish(status, answer) {
  upload.value = { files: upload.value.files, result: { status, answer } };
  const newestFirst = answer.frames?.toSorted((a, b) => b.time.localeCompare(a.time)) ?? [];
  const frame = newestFirst.find(({ product }) => product === state.product) ?? newestFirst[0];
  if (frame) {
    // A product's newest frame is shown by following it, so that the page stays live.
    await products.refresh();
    const latest = products.data?.list.find(({ id }) => id === frame.product)?.latest;
    const threshold = frame.product === state.product ? state.threshold : null;
    goTo(frame.time === latest ? null : frame.time, { product: frame.product, threshold });
  }
  if (status >= 200 && status < 300) {
    dialog.close();
    notify({ say: () => outcomeOf(status, answer), about: () => [state.product, state.time] });
  }
}

/**
 * For each product, what was new, replaced and unchanged. Then each file that was left out, and why.
 * @param {number} status
 * @param {Answer} answer
 */
function outcomeOf(status, { frames = [], skipped = [], rejected = [], ...problem }) {
  const texts = words();
  const stored = products.data?.list.flatMap((product) => {
    const own = frames.filter((frame) => frame.product === product.id);
    const countOf = (/** @type {Stored["outcome"]} */ outcome) => own.filter((frame) => frame.outcome === outcome).length;
    return own.length > 0 ? [texts.stored(nameOf(product), countOf("created"), countOf("replaced"), countOf("unchanged"))] : [];
  }) ?? [];
  const leftOut = [
    ...rejected.map((refusal) => ({ refusal, verb: texts.rejected })), ...skipped.map((refusal) => ({ refusal, verb: texts.skipped })),
  ];
  const lines = [...stored, ...leftOut.slice(0, listLength).map(({ refusal, verb }) => html`${verb(refusal.name)} ${whyOf(refusal)}`)];
  if (leftOut.length > listLength) {
    lines.push(texts.moreLeftOut(leftOut.length - listLength));
  }
  if (leftOut.length === 0 && (status < 200 || status >= 300)) {
    lines.push(html`${status === 401 ? texts.wrongKey : explain({ problem, status })}`);
  }
  return html`<ul>${lines.map((line) => html`<li>${line}</li>`)}</ul>`;
}

/**
 * A format that is not read is here a way of packing, so the remedy for a file of places does not fit.
 * @param {Refusal} refusal
 */
function whyOf({ code, cause, reason }) {
  return explain({ problem: { code, reason: cause === "unsupportedFormat" ? "unsupportedWrapper" : cause, detail: reason } });
}
