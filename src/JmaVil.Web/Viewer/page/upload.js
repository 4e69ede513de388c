import { urlOf } from "./api.js";
import { find, input, make, part } from "./dom.js";
import { notify } from "./notice.js";
import { state } from "./state.js";
import { goTo } from "./timeline.js";
import { words } from "./words.js";

/** @typedef {{name: string, reason: string}} Refusal */
/** @typedef {{frames?: {product: string, time: string}[], skipped?: Refusal[], rejected?: Refusal[], detail?: string}} Answer */

const dialog = find("upload", HTMLDialogElement);
const progress = find("progress", HTMLProgressElement);

/** @type {File[]} */
let files = [];

/** @type {XMLHttpRequest | undefined} */
let sending;

/** Uploads files that are dropped on the page or picked. The key stays in its field, and is stored nowhere. */
export function takeUploads() {
  const picker = input("file");
  part("choose-file").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    offer(picker.files);
    picker.value = "";
  });

  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      part("drop-target").hidden = false;
    }
  });
  addEventListener("dragleave", (event) => (part("drop-target").hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    part("drop-target").hidden = true;
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      offer(event.dataTransfer.files);
    }
  });

  part("upload-form").addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.submitter === part("replace"));
  });
  part("cancel-upload").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.open || sending?.abort());
}

/** @param {FileList | null} chosen */
function offer(chosen) {
  if (chosen?.length) {
    sending?.abort();
    files = [...chosen];
    part("file-names").textContent = files.map(({ name }) => name).join(", ");
    showStage({});
    dialog.showModal();
    input("write-key").focus();
  }
}

/** @param {{isSending?: boolean, mayReplace?: boolean, reasons?: string[]}} stage */
function showStage({ isSending = false, mayReplace = false, reasons = [] }) {
  progress.hidden = !isSending;
  progress.value = 0;
  find("send", HTMLButtonElement).disabled = isSending;
  part("replace").hidden = !mayReplace;
  part("reasons").replaceChildren(...reasons.map((reason) => make("li", {}, reason)));
}

/**
 * By XMLHttpRequest, since fetch does not tell an upload's progress.
 * @param {boolean} replace
 */
function send(replace) {
  const form = new FormData();
  files.forEach((file) => form.append("file", file));
  const request = (sending = new XMLHttpRequest());
  request.open("POST", urlOf("ingest", { replace: String(replace) }));
  request.setRequestHeader("Authorization", `Bearer ${input("write-key").value.trim()}`);
  request.responseType = "json";
  request.upload.addEventListener("progress", ({ loaded, total }) => (progress.value = total > 0 ? loaded / total : 0));

  // With no value the bar shows that the server is at work.
  request.upload.addEventListener("load", () => progress.removeAttribute("value"));
  request.addEventListener("error", () => showStage({ reasons: [words().unreachable] }));
  request.addEventListener("load", () => finish(request.status, request.response ?? {}));
  showStage({ isSending: true });
  request.send(form);
}

/**
 * @param {number} status
 * @param {Answer} answer
 */
function finish(status, { frames = [], skipped = [], rejected = [], detail = words().refused(status) }) {
  if (status < 300) {
    dialog.close();
    notify(words().stored(frames.length, skipped.length), 5);
  } else if (status === 401) {
    showStage({ reasons: [words().wrongKey] });
  } else {
    const others = [...rejected, ...skipped].filter(({ reason }) => !detail.includes(reason)).slice(0, 20);
    const stored = frames.length > 0 ? [words().stored(frames.length, 0)] : [];
    showStage({ mayReplace: status === 409, reasons: [...stored, detail, ...others.map(({ name, reason }) => `${name}: ${reason}`)] });
  }

  const newestFirst = frames.toSorted((a, b) => b.time.localeCompare(a.time));
  const frame = newestFirst.find(({ product }) => product === state.product) ?? newestFirst[0];
  if (frame) {
    // A product's newest frame is shown by following it, so that the page stays live.
    const latest = state.products?.find(({ id }) => id === frame.product)?.latest ?? "";
    goTo(frame.time >= latest ? null : frame.time, frame.product);
  }
}
