import { find, input, part } from "./dom.js";
import { state, update, watch } from "./state.js";
import { currentProduct, currentThreshold, showSpan } from "./timeline.js";
import { day, fromField, instantOf, toField } from "./times.js";
import { language, unitOf } from "./words.js";

/** Ties the menu, the cards' fields and the language switch to the view. */
export function showSettings() {
  part("language").addEventListener("click", () => update({ lang: language() === "ja" ? "en" : "ja" }));

  for (const key of /** @type {const} */ (["storms", "radars", "gsi", "days"])) {
    const box = input(`show-${key}`);
    box.addEventListener("change", () => update({ [key]: box.checked }));
    watch([key], () => (box.checked = state[key]));
  }

  for (const key of /** @type {const} */ (["opacity", "tracks", "radius"])) {
    const field = key === "opacity" ? input(key) : find(key, HTMLSelectElement);
    field.addEventListener("input", () => update({ [key]: Number(field.value) }));
    watch([key], () => (field.value = String(state[key])));
  }

  for (const key of /** @type {const} */ (["since", "until"])) {
    const field = input(key);
    field.addEventListener("change", () => (!field.value || isTyped(field)) && update({ [key]: field.value || null }));
    watch([key], () => (field.value = state[key] ?? ""));
  }

  tieThreshold();
  tieSwath();
}

/**
 * While a year is being typed the field holds years such as 0002.
 * @param {HTMLInputElement} field
 */
export const isTyped = (field) => /^[12]\d{3}-/.test(field.value);

/** Storms, tracks, history and days share one threshold, and each has a field for it. */
function tieThreshold() {
  for (const label of document.querySelectorAll(".threshold")) {
    const [field, unit] = [label.querySelector("input"), label.querySelector(".unit")];
    if (field && unit) {
      field.addEventListener("change", () => field.reportValidity() && update({ threshold: field.value ? field.valueAsNumber : null }));
      watch(["threshold", "product", "products"], () => {
        unit.textContent = unitOf(currentProduct()?.unit ?? "");
        if (document.activeElement !== field || !field.value) {
          field.value = String(currentThreshold());
        }
      });
    }
  }
}

function tieSwath() {
  const [choice, from, to] = [find("swath", HTMLSelectElement), input("span-from"), input("span-to")];
  choice.addEventListener("input", () => {
    const end = state.frame?.time;
    if (choice.value === "span" && end) {
      showSpan(`${instantOf(Date.parse(end) - day)}--${end}`);
    } else {
      update({ swath: Number(choice.value) || 0, span: null });
    }
  });
  for (const field of [from, to]) {
    field.addEventListener("change", () => {
      to.min = from.value;
      if (isTyped(from) && isTyped(to) && from.value <= to.value) {
        showSpan(`${fromField(from.value)}--${fromField(to.value)}`);
      }
    });
  }

  watch(["swath", "span", "days", "zone"], () => {
    const { swath, span, days } = state;
    choice.value = span ? "span" : String(swath);
    part("span-fields").hidden = !span;
    part("days-fields").hidden = !span && swath === 0;
    part("days-threshold").hidden = !days;
    const [start = "", end = ""] = span?.split("--").map(toField) ?? [];
    Object.assign(from, from.value === start ? {} : { value: start });
    Object.assign(to, to.value === end ? {} : { value: end }, { min: start });
  });
}
