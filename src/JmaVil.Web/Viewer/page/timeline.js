// Which frames are on the slider, and which of them is chosen.
import { get } from "./api.js";
import { notify } from "./notice.js";
import { latestOnly, state, update } from "./state.js";
import { hour, instantOf, minute } from "./times.js";
import { words } from "./words.js";

/** @import { Frame, Product, Query } from "./api.js" */

/** A day of 10-minute frames. */
const sliderLength = 144;

/** Lists the products, and the frames around the chosen time. A product with no frames gives way to one that has some. */
export const load = latestOnly(async (signal) => {
  /** @type {{products: Product[]}} */
  const { products } = await get("products", {}, signal);
  const stocked = products.filter(({ frameCount }) => frameCount > 0);
  const product = stocked.find(({ id }) => id === state.product) ?? stocked[0];
  if (!product?.latest) {
    update({ products, product: products[0]?.id, frames: [], frame: null, time: null, playing: false });
    return;
  }

  const clockOffset = Date.parse(product.latest) + 1000 * (product.ageSeconds ?? 0) - Date.now();
  const frames = await listAround(product.id, state.time, Date.parse(product.latest), signal);

  // The user may have moved on meanwhile, so the time is read again.
  const { time, span } = state;
  const distance = (/** @type {Frame} */ frame) => Math.abs(Date.parse(frame.time) - Date.parse(time ?? ""));
  const nearest = time ? frames.toSorted((a, b) => distance(a) - distance(b))[0] : frames.at(-1);
  const frame = (span && time && frames.findLast((each) => each.time <= time)) || nearest;
  if (frame && !span && distance(frame) > 10 * minute) {
    notify(words().nearest);
  }
  update({
    products, product: product.id, clockOffset, frames, loads: state.loads + 1,
    frame: frame ? { ...frame, product: product.id } : null,
    time: time && frame ? frame.time : null,
  });
});

export const currentProduct = () => state.products?.find(({ id }) => id === state.product);

export const currentThreshold = () => state.threshold ?? currentProduct()?.stormThreshold ?? 0;

export const currentIndex = () => state.frames.findIndex(({ time }) => time === state.frame?.time);

/**
 * Chooses a frame on the slider. Arriving at the product's newest goes back to following it.
 * @param {number} index
 */
export function choose(index) {
  const frame = state.frames[index];
  if (frame && state.frame) {
    const time = frame.time === currentProduct()?.latest ? null : frame.time;
    update({ frame: { ...frame, product: state.frame.product }, time, span: null });
  }
}

/**
 * Past the slider's end, a step first brings more frames onto it.
 * @param {1 | -1} direction
 */
export async function step(direction) {
  update({ playing: false });
  if (state.time && !state.frames[currentIndex() + direction]) {
    await load();
  }
  choose(currentIndex() + direction);
}

/**
 * @param {string | null} time Null for the newest frame, and those that follow it.
 * @param {string} product
 * @param {string | null} span The swath that ends at that time, if one with fixed ends is wanted.
 */
export function goTo(time, product = state.product, span = null) {
  // Another product has other units.
  update({ time, product, span, threshold: product === state.product ? state.threshold : null, playing: false });
  return load();
}

/** @param {string} span FROM--TO */
export const showSpan = (span) => goTo(span.split("--")[1] ?? null, state.product, span);

/**
 * @param {string} product
 * @param {string | null} time
 * @param {number} latest
 * @param {AbortSignal} signal
 */
async function listAround(product, time, latest, signal) {
  /** @param {Query} query */
  async function list(query) {
    /** @type {{frames: Frame[], next: string | null}} */
    const page = await get(`${product}/frames`, query, signal);
    return { frames: page.frames.toReversed(), isWhole: !page.next };
  }

  if (!time) {
    return (await list({ limit: sliderLength })).frames;
  }

  // The API lists newest first, so the frames just after a time are found by reaching further until there are some.
  /** @type {Frame[]} */
  let later = [];
  const from = Date.parse(time) + 1000;
  for (let reach = 12 * hour, to = from - 1; later.length === 0 && to < latest; reach *= 8) {
    to = from + reach;
    let page = await list({ from: instantOf(from), to: instantOf(to), limit: 10_000 });
    while (!page.isWhole) {
      page = await list({ from: instantOf(from), to: page.frames[sliderLength]?.time, limit: 10_000 });
    }
    later = page.frames.slice(0, sliderLength / 2);
  }
  return [...(await list({ to: time, limit: sliderLength - later.length })).frames, ...later];
}
