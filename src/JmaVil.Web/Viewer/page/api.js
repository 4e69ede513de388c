import { words } from "./words.js";

/**
 * @typedef {{id: string, name: string, nameJa: string, unit: string, frameCount: number, earliest: string | null,
 *   latest: string | null, ageSeconds: number | null}} Product
 * @typedef {{time: string, revision: string}} Frame
 * @typedef {{unit: string, classes: {from: number, color: string}[], missingColor: string}} Legend
 * @typedef {{time: string, state: "echo" | "noEcho" | "missing" | "outside", value: number | null}} Sample
 * @typedef {Record<string, string | number | undefined>} Query
 */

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
 */
export async function request(path, query, signal) {
  for (let triesLeft = 2; ; triesLeft--) {
    const response = await fetch(urlOf(path, query), { signal }).catch((cause) => {
      signal.throwIfAborted();
      throw new Error(words().unreachable, { cause });
    });
    if (response.ok) {
      return response;
    }
    if (response.status !== 429 || triesLeft === 0) {
      const problem = await response.json().catch(() => null);
      signal.throwIfAborted();
      throw new Error(problem?.detail ?? words().refused(response.status));
    }
    await new Promise((resume) => setTimeout(resume, 1000 * (Number(response.headers.get("Retry-After")) || 1)));
  }
}

/**
 * @template T
 * @param {string} path
 * @param {Query} query
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function get(path, query, signal) {
  const body = await (await request(path, query, signal)).json();
  signal.throwIfAborted();
  return body;
}
