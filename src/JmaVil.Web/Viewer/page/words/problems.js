import { html } from "../lit-html.js";
import { product } from "../state/timeline.js";
import { spanOf } from "./times.js";
import { nameOf, words } from "./words.js";

/**
 * The cause of a problem and its remedy, in the page's language and in terms of the page. Where the page has only a general
 * sentence for the problem's code, the server's own English is folded beneath it.
 * @param {{problem: import("../state/api.js").Problem, status?: number}} failure
 */
export function explain({ problem, status = 0 }) {
  const { reasons, codes } = words();
  const own = emptySpan(problem.code) ?? reasons[problem.reason ?? ""]?.(problem.values ?? {});
  if (own) {
    return own;
  }
  const general = codes[problem.code ?? ""];
  if (general && problem.detail) {
    return withServerText(general, problem.detail);
  }
  return general ?? problem.detail ?? words().refused(status);
}

/** @type {(general: string, english: string) => unknown} */
export const withServerText = (general, english) =>
  html`${general}<details><summary>${words().serverSays}</summary><small lang="en">${english}</small></details>`;

/** @param {string | undefined} code */
function emptySpan(code) {
  const { earliest, latest } = product.value ?? {};
  if (code !== "frameNotFound" || !product.value || !earliest || !latest) {
    return undefined;
  }
  return words().noFramesIn(nameOf(product.value), spanOf(earliest, latest));
}
