// Which products there are, which frames are on the slider, and which of them is chosen.
import { computed, effect } from "../signals-core.mjs";
import { endsOf, hour, instantOf, minute, shifted } from "../words/times.js";
import { ask } from "./api.js";
import { Resource } from "./resource.js";
import { state, update } from "./state.js";

/**
 * @typedef {{id: string, name: string, nameJa: string, unit: string, stormThreshold: number, periodMinutes: number, frameCount: number,
 *   earliest: string | null, latest: string | null, ageSeconds: number | null}} Product
 * @typedef {{time: string, revision: string}} Frame
 */

/** A day of 10-minute frames. */
const sliderLength = 144;

export const products = new Resource({
  request: () => state.loads > 0,
  refreshOn: () => state.loads,
  async load(_, signal) {
    /** @type {Product[]} */
    const list = (await ask("products", {}, signal)).products;
    const { latest, ageSeconds } = list.find((each) => each.latest) ?? {};
    return { list, clockOffset: latest ? Date.parse(latest) + 1000 * (ageSeconds ?? 0) - Date.now() : 0 };
  },
});

/** The chosen product. One with no frames gives way to the first that has some. */
export const product = computed(() => {
  const stocked = products.data?.list.filter(({ frameCount }) => frameCount > 0);
  return stocked?.find(({ id }) => id === state.product) ?? stocked?.[0];
});

// The stand-in becomes the choice, or the map would change by itself when the other product's first frame came.
effect(() => {
  if (product.value && product.value.id !== state.product) {
    update({ product: product.value.id });
  }
});

export const isRain = () => Boolean(product.value?.unit.startsWith("mm"));

export const currentThreshold = () => state.threshold ?? product.value?.stormThreshold ?? 0;

/** The time by the server's clock, since a wall display's own may be wrong. */
export const serverNow = () => Date.now() + (products.data?.clockOffset ?? 0);

/** The frames on the slider, oldest first. They are listed around the chosen time, but not again for each move of the slider. */
export const timeline = new Resource({
  after: products,
  request: () => product.value && { id: product.value.id, jumps: state.jumps },
  refreshOn: () => products.data,
  async load({ id }, signal) {
    for (;;) {
      const { time } = state;
      const frames = await listAround(id, time, signal);
      if (state.time === time || frames.some((each) => each.time === (state.time ?? product.value?.latest))) {
        return frames;
      }
    }
  },
});

/** The frame nearest to the chosen time, or the last in a fixed span. An empty span has none. */
export const frame = computed(() => {
  const frames = timeline.data ?? [];
  const { time, span } = state;
  if (span) {
    const { from, to } = endsOf(span);
    return frames.findLast((each) => each.time >= from && each.time <= to);
  }
  const distance = (/** @type {Frame} */ each) => Math.abs(Date.parse(each.time) - Date.parse(time ?? ""));
  return time ? frames.toSorted((a, b) => distance(a) - distance(b))[0] : frames.at(-1);
});

/** The time that the heading and the slider stand at. */
export const currentTime = () => frame.value?.time ?? state.time;

/**
 * Chooses a frame on the slider. A fixed span keeps its start and ends there, so a frame before its start cannot be chosen.
 * Without one, arriving at the product's newest frame goes back to following it.
 * @param {Frame | undefined} chosen
 */
export function choose(chosen) {
  const from = state.span && endsOf(state.span).from;
  if (chosen && !from) {
    update({ time: chosen.time === product.value?.latest ? null : chosen.time });
  } else if (chosen && from && chosen.time >= from) {
    update({ time: chosen.time, span: `${from}--${chosen.time}` });
  }
}

/**
 * The frame after or before the chosen one. Past the slider's end, more frames are first brought onto it.
 * @param {1 | -1} direction
 */
export async function neighbour(direction) {
  function find() {
    const now = currentTime() ?? "";
    return direction > 0 ? timeline.data?.find(({ time }) => time > now) : timeline.data?.findLast(({ time }) => time < now);
  }
  if (!find() && state.time) {
    await timeline.refresh();
  }
  return find();
}

/** @param {1 | -1} direction */
export async function step(direction) {
  update({ playing: false });
  choose(await neighbour(direction));
}

/**
 * Goes to any time in the archive. A fixed span is left behind, unless the changes have one.
 * @param {string | null} time Null for the newest frame, and those that follow it.
 * @param {Partial<import("./state.js").State>} changes
 */
export function goTo(time, changes = {}) {
  update({ time, span: null, playing: false, jumps: state.jumps + 1, ...changes });
  products.refresh();
}

/**
 * @param {string} span FROM--TO
 * @param {Partial<import("./state.js").State>} changes
 */
export const showSpan = (span, changes = {}) => goTo(endsOf(span).to, { span, ...changes });

/**
 * @param {string} id
 * @param {string | null} time
 * @param {AbortSignal} signal
 */
async function listAround(id, time, signal) {
  /** @param {import("./api.js").Query} query */
  async function list(query) {
    /** @type {{frames: Frame[], next: string | null}} */
    const page = await ask(`${id}/frames`, query, signal);
    return { frames: page.frames.toReversed(), isWhole: !page.next };
  }

  if (!time) {
    return (await list({ limit: sliderLength })).frames;
  }

  // The API lists newest first, so the frames just after a time are found by reaching further until there are some.
  /** @type {Frame[]} */
  let later = [];
  const from = Date.parse(time) + 1000;
  const latest = Date.parse(product.value?.latest ?? "");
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

/**
 * The time that the frames from one time to another cover, as FROM--TO. It begins where the period of the first frame does.
 * @param {string} from
 * @param {string} to
 */
export const periodOfFrames = (from, to) => `${shifted(from, -framePeriod())}--${to}`;

/** The time that one frame covers. */
export const framePeriod = () => (product.value?.periodMinutes ?? 10) * minute;

/** The time from one frame to the next. The hours of rainfall overlap, and come every 10, 30 or 60 minutes. */
export function frameInterval() {
  const stamps = timeline.data?.map(({ time }) => Date.parse(time)) ?? [];
  const intervals = [hour, 30 * minute, 10 * minute, 5 * minute, minute].filter((interval) => interval <= framePeriod());
  return intervals.find((interval) => stamps.every((stamp) => stamp % interval === 0)) ?? minute;
}
