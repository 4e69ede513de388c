import { words } from "./words.js";

/**
 * @typedef {{id: string, name: string, nameJa: string, unit: string, stormThreshold: number, frameCount: number,
 *   earliest: string | null, latest: string | null, ageSeconds: number | null}} Product
 * @typedef {{time: string, revision: string}} Frame
 * @typedef {{unit: string, classes: {from: number, color: string}[], missingColor: string}} Legend
 * @typedef {{time: string, state: "echo" | "noEcho" | "missing" | "outside", value: number | null}} Sample
 * @typedef {Record<string, string | number | undefined>} Query
 */

/**
 * A refusal, as an error to show. The server writes English, so in Japanese its code leads, and its own words are the detail.
 * @param {number} status
 * @param {{code?: string, detail?: string} | null} problem
 */
export function refusalOf(status, problem) {
  const own = words().problems[problem?.code ?? ""];
  return Object.assign(new Error(own ?? problem?.detail ?? words().refused(status)), { detail: own && problem?.detail });
}

/**
 * An address in the API. It is relative to the page, so it holds under a proxy's path prefix.
 * @param {string} path
 * @param {Query} query
 */
export function urlOf(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined).map(([name, value]) => [name, String(value)]);
  return `${new URL("v1/", document.baseURI)}${path}${given.length > 0 ? "?" : ""}${new URLSearchParams(given)}`;
}

/**
 * Asks the API, and asks again when it says that it is busy. A refusal throws the server's own reason.
 * @param {string} path
 * @param {Query} query
 * @param {AbortSignal} signal
 * @param {Blob} [body] With one, it is a POST.
 */
export async function request(path, query, signal, body) {
  for (let triesLeft = 2; ; triesLeft--) {
    const response = await fetch(urlOf(path, query), body ? { signal, body, method: "POST" } : { signal }).catch((cause) => {
      signal.throwIfAborted();
      throw new Error(words().unreachable, { cause });
    });
    if (response.ok) {
      return response;
    }
    if (response.status !== 429 || triesLeft === 0) {
      const problem = await response.json().catch(() => null);
      signal.throwIfAborted();
      throw refusalOf(response.status, problem);
    }
    await new Promise((resume) => setTimeout(resume, 1000 * (Number(response.headers.get("Retry-After")) || 1)));
  }
}

/**
 * The JSON answer to a GET, or to a POST of the body if there is one.
 * @param {string} path
 * @param {Query} query
 * @param {Blob | undefined} body
 * @param {AbortSignal} signal
 */
export async function ask(path, query, body, signal) {
  const answer = await (await request(path, query, signal, body)).json();
  signal.throwIfAborted();
  return answer;
}

/** @type {(path: string, query: Query, signal: AbortSignal) => ReturnType<typeof ask>} */
export const get = (path, query, signal) => ask(path, query, undefined, signal);
