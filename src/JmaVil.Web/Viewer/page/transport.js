import { find, input, part } from "./dom.js";
import { isTyped } from "./settings.js";
import { state, update, watch } from "./state.js";
import { choose, currentIndex, currentProduct, goTo, step } from "./timeline.js";
import { clockOf, dateOf, endsOf, fromField, toField } from "./times.js";

const frameDelay = 400;
const lastFrameDelay = 1500;

export const togglePlaying = () => update({ playing: !state.playing && state.frames.length > 1 });

/** The time bar: step, play, slider, and the jump to a date. */
export function showTransport() {
  const slider = input("slider");
  const jump = input("jump");
  part("earlier").addEventListener("click", () => step(-1));
  part("later").addEventListener("click", () => step(1));
  part("play").addEventListener("click", togglePlaying);
  part("live").addEventListener("click", () => goTo(null));
  slider.addEventListener("input", () => {
    const index = slider.valueAsNumber;
    update({ playing: false });
    choose(index);
  });

  jump.addEventListener("change", () => isTyped(jump) && goTo(fromField(jump.value)));
  jump.addEventListener("blur", showJump);

  function showJump() {
    const { earliest, latest } = currentProduct() ?? {};
    if (document.activeElement !== jump) {
      const [value, min, max] = [state.frame?.time, earliest, latest].map((time) => (time ? toField(time) : ""));
      Object.assign(jump, { value, min, max });
    }
  }

  watch(["frames", "frame", "time", "playing", "zone", "lang"], () => {
    const { frames, frame } = state;
    const [first, last] = [frames[0], frames.at(-1)];
    find("transport", HTMLFieldSetElement).disabled = !frame;
    slider.max = String(Math.max(frames.length - 1, 0));
    slider.value = String(currentIndex());
    slider.ariaValueText = frame && `${dateOf(frame.time)} ${clockOf(frame.time)} ${state.zone}`;
    [part("first").textContent, part("last").textContent] = first && last ? endsOf(first.time, last.time) : ["", ""];
    part("play").ariaPressed = String(state.playing);
    part("live").ariaPressed = String(!state.time);
    showJump();
  });

  // The next frame waits until this one is drawn, so a slow link slows the loop and drops nothing.
  watch(["playing", "frame", "resolving", "drawing"], (signal) => {
    const { playing, resolving, drawing, frames } = state;
    if (playing && !resolving && !drawing) {
      const delay = currentIndex() === frames.length - 1 ? lastFrameDelay : frameDelay;
      setTimeout(() => signal.aborted || choose((currentIndex() + 1) % state.frames.length), delay);
    }
  });
}
