import { urlOf } from "./api.js";
import { find, make, part } from "./dom.js";
import { state, update, watch } from "./state.js";
import { currentProduct, goTo } from "./timeline.js";
import { ageOf, ago, clockOf, dateOf, minute, spanOf } from "./times.js";
import { amount, nameOf, words } from "./words.js";

/** Frames come every 5 or 10 minutes and take some minutes to arrive, so by this age at least one is overdue. */
const staleAge = 30 * minute;

/** The product, the frame's time, and whatever the user must know before trusting the picture. */
export function showHeading() {
  const picker = find("product", HTMLSelectElement);
  picker.addEventListener("change", () => goTo(state.time, picker.value, state.span));
  part("zone").addEventListener("click", () => update({ zone: state.zone === "JST" ? "UTC" : "JST" }));
  part("curl").textContent = ['curl -H "Authorization: Bearer $KEY"', "--data-binary @FILE", urlOf("ingest")].join(" \\\n  ");

  watch(["products", "product", "lang"], () => {
    // Options are changed in place, so that a new frame does not close the open list.
    state.products?.forEach((product, index) => {
      const option = picker.options[index] ?? picker.appendChild(new Option());
      Object.assign(option, { value: product.id, text: nameOf(product), disabled: product.frameCount === 0 });
    });
    picker.value = state.product;
    part("empty").hidden = !state.products?.every(({ frameCount }) => frameCount === 0);
  });

  watch(["frame", "zone", "lang"], () => {
    const time = state.frame?.time;
    const product = currentProduct();
    Object.assign(part("clock"), { textContent: time ? clockOf(time) : "--:--", dateTime: time ?? "" });
    part("zone").textContent = state.zone;
    part("date").textContent = time ? dateOf(time) : "";
    document.title = time && product ? `${clockOf(time)} ${state.zone} ${nameOf(product)} · JmaVil` : "JmaVil";
  });

  watch(["frame", "time", "shown", "products", "offline", "zone", "lang"], showStatus);
  setInterval(showStatus, 10_000);
}

function showStatus() {
  const { frame, shown, offline } = state;
  const latest = currentProduct()?.latest;
  const texts = words();

  /** @type {("live" | "past" | "stale" | "test" | "offline")[]} */
  const kinds = [];
  if (offline) {
    kinds.push("offline");
  }
  if (frame && frame.time !== latest) {
    kinds.push("past");
  } else if (frame && ageOf(frame.time) > staleAge) {
    kinds.push("stale");
  } else if (frame && !state.time && !offline) {
    kinds.push("live");
  }
  if (shown?.test) {
    kinds.push("test");
  }
  const badges = kinds.map((kind) => make("span", { className: `badge ${kind}` }, texts[kind]));
  if (shown?.span) {
    const [from = "", to = ""] = shown.span.split("--");
    const period = shown.hours > 0 ? texts.hours(shown.hours) : spanOf(from, to);
    const what = shown.days ? texts.daysIn(period, amount(shown.days.above, currentProduct()?.unit ?? "")) : texts.highestIn(period);
    badges.push(make("span", { className: "badge swath" }, `${what} · ${texts.frames(shown.frameCount)}`));
  }

  // A screen reader reads the badges out each time that they are replaced.
  if (part("badges").textContent !== badges.map((badge) => badge.textContent).join("")) {
    part("badges").replaceChildren(...badges);
  }
  part("age").textContent = frame ? ago(ageOf(frame.time)) : "";
}
