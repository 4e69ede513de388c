import { caveats, closeButton, selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { isPhone } from "../state/screen.js";
import { closeSites, reopen } from "../state/sites.js";
import { caveatsOf } from "../words/caveats.js";
import { explain } from "../words/problems.js";
import { words } from "../words/words.js";

/** @import { SiteList } from "../state/sites.js" */
/** @typedef {(choices: Partial<import("../state/state.js").SiteFile>) => unknown} Reread Has a file read again, in another way. */

/** The reasons of the warnings that a conversion may answer. */
const datumDoubts = ["tokyoDatumInNote", "unknownDatumCodes"];

/** @type {[crs: string, zone: number][]} Japan's plane rectangular zones, on JGD2011. */
const zones = Array.from({ length: 19 }, (_, index) => [`EPSG:${6669 + index}`, index + 1]);

/**
 * The open files. On a phone several are folded, so that the sites are in sight, unless one has something to tell.
 * @param {SiteList[]} lists
 */
export function siteFiles(lists) {
  const files = lists.map((list) => siteFile(list, (choices) => reopen(list.file, choices), () => closeSites([list.file])));
  const items = html`<ul id="site-files" class="site-files">${files}</ul>`;
  if (!isPhone.value || lists.length === 1 || lists.some((list) => list.failure || warningsOf(list).length > 0)) {
    return items;
  }
  return html`<details><summary>${words().fileCount(lists.length)}</summary>${items}</details>`;
}

/** @param {SiteList} list */
function warningsOf(list) {
  const unplaced = list.features.filter(({ properties }) => properties.problem);
  const lines = unplaced.flatMap(({ properties }) => properties.line ?? []).slice(0, 5);
  return [...caveatsOf(list), unplaced.length > 0 && words().unplaced(unplaced.length, lines)].filter(Boolean);
}

/**
 * The button that converts a file which is, or may be, in the old Tokyo datum.
 * @param {SiteList} list
 * @param {Reread} reread
 */
function datumRemedy({ file, failure, warningDetails = [] }, reread) {
  const isInDoubt = !file.datum && warningDetails.some(({ reason }) => datumDoubts.includes(reason));
  if (failure?.problem.reason !== "tokyoDatum" && !isInDoubt) {
    return nothing;
  }
  const convert = () => reread({ datum: "tokyo" });
  return html`<button class="retry convert" type="button" @click=${convert}>${words().convertDatum}</button>`;
}

/**
 * The choice of a zone, for a file in metres that names no system.
 * @param {SiteList} list
 * @param {Reread} reread
 */
function zoneChoice({ file, failure }, reread) {
  const isWanted = failure?.problem.reason === "projected" && !failure.problem.values?.crs;
  if (!isWanted && !file.crs) {
    return nothing;
  }
  const choices = zones.map(([crs, zone]) => /** @type {[string, string]} */ ([crs, words().zoneNumber(zone)]));
  const choose = (/** @type {string} */ crs) => reread({ crs: crs || undefined });
  return selectField("zone-name", words().planeZone, [["", "–"], ...choices], file.crs ?? "", choose);
}

/**
 * One open file: how it was read and what was left out, or else why it could not be read.
 * @param {SiteList} list
 * @param {Reread} reread
 * @param {() => unknown} remove
 */
export function siteFile(list, reread, remove) {
  const { file, features, failure, columns = [], nameProperty, sheet, otherSheets = [] } = list;
  const texts = words();
  const close = closeButton(nothing, remove);
  if (failure) {
    return html`
      <li class="failure">
        <div><b>${texts.notOpened(file.name)}</b> ${explain(failure)}</div>
        ${datumRemedy(list, reread)}${zoneChoice(list, reread)}${close}
      </li>`;
  }

  const sheets = [sheet ?? "", ...otherSheets].sort().map(pair);
  const names = columns.map(pair);
  if (!nameProperty) {
    names.unshift(["", texts.rowNumber]);
  }
  return html`
    <li>
      <p class="quiet">${file.name} · ${texts.siteCount(features.length)}</p>
      ${columns.length > 0
        ? selectField("name-column", texts.nameColumn, names, nameProperty ?? "", (chosen) => reread({ nameProperty: chosen }))
        : nothing}
      ${sheet && otherSheets.length > 0
        ? selectField("sheet-name", texts.sheet, sheets, sheet, (chosen) => reread({ sheet: chosen, nameProperty: undefined }))
        : nothing}
      ${zoneChoice(list, reread)}${close}
      ${caveats(warningsOf(list))}${datumRemedy(list, reread)}
    </li>`;
}

/** @type {(name: string) => [string, string]} */
const pair = (name) => [name, name];
