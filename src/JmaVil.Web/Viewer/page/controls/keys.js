import { placeOf } from "../map/camera.js";
import { readPoint, state, update } from "../state/state.js";
import { goTo, step } from "../state/timeline.js";
import { part } from "./parts.js";
import { togglePlaying } from "./transport.js";

const panPixels = 120;

/**
 * The keyboard. Bare arrows step through time even while the map has the focus, as it does after every click.
 * @param {import("../maplibre-gl.mjs").Map} map
 */
export function takeKeys(map) {
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
    End: () => goTo(null),
    " ": togglePlaying,
    "Shift+ArrowLeft": () => map.panBy([-panPixels, 0]),
    "Shift+ArrowRight": () => map.panBy([panPixels, 0]),
    "Shift+ArrowUp": () => map.panBy([0, -panPixels]),
    "Shift+ArrowDown": () => map.panBy([0, panPixels]),
    "+": () => map.zoomIn(),
    "=": () => map.zoomIn(),
    "-": () => map.zoomOut(),
    "/": () => part("search").showPopover(),
    Enter: () => readPoint(placeOf(map.getCenter())),
    Escape: () => update({ point: null, town: null, name: null }),
  };

  addEventListener("keydown", (event) => {
    const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
    const action = actions[key];
    if (state.report) {
      closeReportAt(event);
    } else if (action && !event.ctrlKey && !event.metaKey && !event.altKey && !belongsTo(event.target, key)) {
      event.preventDefault();
      action();
    }
  });
}

/** @param {KeyboardEvent} event */
function closeReportAt({ key, isComposing }) {
  if (key === "Escape" && !isComposing) {
    update({ report: null });
  }
}

/**
 * Whether the focused control has its own use for a key.
 * @param {EventTarget | null} target
 * @param {string} key
 */
function belongsTo(target, key) {
  if (!(target instanceof Element) || (key === "Escape" && document.querySelector(":popover-open"))) {
    return true;
  }
  const isPressed = (key === " " || key === "Enter") && target.closest("button, a, summary");
  return Boolean(isPressed || target.closest("dialog, #search, select, input:not(#slider)"));
}
