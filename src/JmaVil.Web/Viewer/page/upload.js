import { refusalOf, urlOf } from "./api.js";
import { find, input, make, part } from "./dom.js";
import { notify } from "./notice.js";
import { openSites } from "./sites.js";
import { state } from "./state.js";
import { goTo } from "./timeline.js";
import { words } from "./words.js";

/** @typedef {{name: string, reason: string}} Refusal */
/** @typedef {{frames?: {product: string, time: string}[], skipped?: Refusal[], rejected?: Refusal[]} & Problem} Answer */
/** @typedef {{code?: string, detail?: string}} Problem */

const dialog = find("upload", HTMLDialogElement);
const progress = find("progress", HTMLProgressElement);

/** @type {File[]} */
let files = [];

/** @type {XMLHttpRequest | undefined} */
let sending;

/** Takes files that are dropped on the page or picked: places to show, or radar data to upload. The key is stored nowhere. */
export function takeUploads() {
  const picker = input("file");
  for (const [id, accept] of Object.entries({ "choose-file": "", "choose-first": "", "choose-sites": ".csv,.tsv,.txt,.json,.geojson" })) {
    part(id).addEventListener("click", () => {
      part("settings").hidePopover();
      Object.assign(picker, { accept }).click();
    });
  }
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
  // The server names the formats of places that it cannot read, and says how to convert them.
  if (chosen?.length === 1 && chosen[0] && /\.(csv|tsv|txt|(geo|topo)?json|xlsx?|km[lz]|shp|gpkg|gpx)$/i.test(chosen[0].name)) {
    openSites(chosen[0]);
  } else if (chosen?.length) {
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
function finish(status, { frames = [], skipped = [], rejected = [], ...problem }) {
  if (status < 300) {
    dialog.close();
    notify(words().stored(frames.length, skipped.length), 5);
  } else if (status === 401) {
    showStage({ reasons: [words().wrongKey] });
  } else {
    const { message, detail } = refusalOf(status, problem);
    const others = [...rejected, ...skipped].filter(({ reason }) => !problem.detail?.includes(reason)).slice(0, 20);
    const stored = frames.length > 0 ? [words().stored(frames.length, 0)] : [];
    const reasons = [...stored, message, ...(detail ? [detail] : []), ...others.map(({ name, reason }) => `${name}: ${reason}`)];
    showStage({ mayReplace: status === 409, reasons });
  }

  const newestFirst = frames.toSorted((a, b) => b.time.localeCompare(a.time));
  const frame = newestFirst.find(({ product }) => product === state.product) ?? newestFirst[0];
  if (frame) {
    // A product's newest frame is shown by following it, so that the page stays live.
    const latest = state.products?.find(({ id }) => id === frame.product)?.latest ?? "";
    goTo(frame.time >= latest ? null : frame.time, frame.product);
  }
}
