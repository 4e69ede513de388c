// The user's sites with their values in what is shown, or each at its own date.
import { saveButtons } from "../controls/download.js";
import { answer, button } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { Resource } from "../state/resource.js";
import { chosenSwath, queryOf, shown } from "../state/shown.js";
import { askOfSites, closeSites, positionsOf, siteLists, usableLists } from "../state/sites.js";
import { openCard, state } from "../state/state.js";
import { frame, products } from "../state/timeline.js";
import { words } from "../words/words.js";
import { claimsFields, claimsQuery } from "./claims.js";
import { siteFiles } from "./site-file.js";
import { caption, table } from "./site-table.js";

/** @typedef {{product: string, query: import("../state/api.js").Query, files: import("../state/state.js").SiteFile[]}} Question */

/** @type {(query: Question["query"] | null | undefined) => Question | null} */
const questionOf = (query) =>
  (query && usableLists.value.length > 0 ? { product: state.product, query, files: usableLists.value.map(({ file }) => file) } : null);

/** @type {(question: Question, signal: AbortSignal) => Promise<import("./site-table.js").Values>} */
async function load({ product, query, files }, signal) {
  const { answers, shared } = await askOfSites(`${product}/stats`, query, files, signal);
  return { ...shared, areas: answers.flatMap(({ areas }) => areas) };
}

const valuesOnMap = new Resource({ after: shown, request: () => !claimsQuery() && questionOf(shown.data?.query), load });

/** These do not follow the map, so the list holds still while its rows are looked at one by one. */
const ownValues = new Resource({ after: products, request: () => questionOf(claimsQuery()), refreshOn: () => state.loads, load });

/** @type {import("./sheet.js").Card} */
export const sitesCard = {
  name: "sites",
  kind: "list",
  isOpen: () => state.files.length > 0,
  close: () => closeSites(state.files),
  draw: () => html`
    <h2>${words().cards.sites}</h2>
    ${answer(siteLists, siteFiles, () => (usableLists.value.length === 0 ? nothing : html`
      <div class="buttons">
        ${button("sites-history", words().whenSitesHit, () => openCard("history", { history: "sites" }))}
        ${saveButtons("save-sites", tables)}
      </div>
      ${claimsFields()}
      ${answer(claimsQuery() ? ownValues : valuesOnMap, caption, table)}`))}`,
};

/** A table for each list, with the list's own columns. It does not wait for the map's picture. */
function tables() {
  const swath = chosenSwath();
  const query = claimsQuery() ?? (swath ? queryOf(swath) : { time: frame.value?.time ?? state.time ?? undefined });
  return usableLists.value.map(({ file, features }) => {
    const isPoints = features.every(({ geometry }) => positionsOf(geometry).length <= 1);
    const path = `${state.product}/${isPoints ? "points" : "stats"}`;
    return { path, query: { ...query, tz: state.zone, keepColumns: isPoints ? undefined : true }, file };
  });
}
