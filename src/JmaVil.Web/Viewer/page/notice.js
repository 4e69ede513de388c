import { make, part } from "./dom.js";

let timer = 0;

/**
 * Shows a line above the map.
 * @param {string} text
 * @param {number} seconds For how long; 0 leaves it there.
 * @param {string} [detail] A smaller line beneath.
 */
export function notify(text, seconds = 12, detail) {
  const notice = part("notice");
  notice.replaceChildren(text, ...(detail ? [make("small", { lang: "en" }, detail)] : []));
  notice.hidden = false;
  clearTimeout(timer);
  timer = seconds > 0 ? setTimeout(() => (notice.hidden = true), seconds * 1000) : 0;
}

/** Shows the failure of any task. One that was aborted has only been overtaken by a newer one. */
export function noticeFailures() {
  addEventListener("unhandledrejection", (event) => {
    if (event.reason?.name === "AbortError") {
      event.preventDefault();
    } else {
      notify(event.reason?.message ?? String(event.reason), 12, event.reason?.detail);
    }
  });
}
