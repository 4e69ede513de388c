import { signal as createSignal } from "../signals-core.mjs";

/** @typedef {Record<string, string | number | boolean | undefined>} Query */
/** @typedef {{time: string, state: "echo" | "noEcho" | "missing" | "outside", value: number | null}} Sample */
/** @typedef {{code?: string, reason?: string, detail?: string, values?: any}} Problem The API's, or one of the page's own. */

/** Why a request has no answer. words/problems.js puts it into words when it is shown, so that they follow the language. */
export class Failure extends Error {
  /**
   * @param {Problem} problem
   * @param {number} status The HTTP status, or 0 if there was none.
   */
  constructor(problem, status = 0) {
    super(problem.detail ?? problem.reason);
    this.problem = problem;
    this.status = status;
  }

  /** Whether the same request may well succeed in a moment: the fault is the network's or a proxy's, or the server is busy. */
  get mayPass() {
    return [undefined, "overloaded", "archiveUnavailable"].includes(this.problem.code) && this.status !== 401;
  }

  /**
   * Any other error is a bug of the page, and goes to the console too.
   * @param {unknown} error
   */
  static of(error) {
    if (error instanceof Failure) {
      return error;
    }
    console.error(error);
    return new Failure({ code: "pageError", reason: "pageError", detail: String(error) });
  }
}

/**
 * An address on this server. It is relative to the page, so it holds under a proxy's path prefix.
 * @param {string} path
 */
export function addressOf(path) {
  // fetch refuses an address with a password in it, and the browser sends the page's own anyway.
  return Object.assign(new URL(path, document.baseURI), { username: "", password: "" }).href;
}

/**
 * An address in the API.
 * @param {string} path
 * @param {Query} query
 */
export function urlOf(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined).map(([name, value]) => [name, String(value)]);
  return `${addressOf("v1/")}${path}${given.length > 0 ? "?" : ""}${new URLSearchParams(given)}`;
}

/** The write key, once the user has given it. It is stored nowhere, and is sent only to the routes of watches. */
export const writeKey = createSignal("");

/** @returns {never} */
function unreachable() {
  throw new Failure({ reason: "unreachable" });
}

/**
 * Fetches an address, and again when the server says that it is busy. A refusal throws a Failure.
 * @param {string} url
 * @param {AbortSignal} signal
 * @param {Blob} [body]
 * @param {string} method
 */
export async function request(url, signal, body, method = body ? "POST" : "GET") {
  const key = url.startsWith(urlOf("watches")) && writeKey.peek();
  const headers = key ? { Authorization: `Bearer ${key}` } : undefined;
  for (let triesLeft = 2; ; triesLeft--) {
    const response = await fetch(url, { signal, body, method, headers }).catch(unreachable);
    if (response.ok) {
      return response;
    }
    if (response.status !== 429 || triesLeft === 0) {
      throw new Failure((await response.json().catch(() => null)) ?? {}, response.status);
    }
    await new Promise((resume) => setTimeout(resume, 1000 * (Number(response.headers.get("Retry-After")) || 1)));
  }
}

/**
 * A response's JSON. A body that is cut short is the network's fault.
 * @param {Response} response
 */
export const jsonOf = (response) => response.json().catch(unreachable);

/**
 * The API's answer to a GET, or to a POST of the body if there is one.
 * @param {string} path
 * @param {Query} query
 * @param {AbortSignal} signal
 * @param {Blob} [body]
 * @param {string} [method]
 */
export const ask = async (path, query, signal, body, method) => jsonOf(await request(urlOf(path, query), signal, body, method));

/**
 * One of the viewer's own JSON files.
 * @param {string} name
 * @param {AbortSignal} signal
 */
export const ownFile = async (name, signal) => jsonOf(await request(addressOf(`viewer/${name}`), signal));
