// Uses the server through the generated types, which `tsc --checkJs` holds it to. Arguments: URL, write key, a GRIB2 file.
import { openAsBlob } from "node:fs";
import createClient from "openapi-fetch";

const [baseUrl, writeKey, file] = process.argv.slice(2);

/** @type {import("openapi-fetch").Client<import("./api.js").paths>} */
const api = createClient({
  baseUrl,
  headers: { Authorization: `Bearer ${writeKey}` },
  bodySerializer: (/** @type {unknown} */ body) => (body instanceof Blob ? body : JSON.stringify(body)),
});
const vil = /** @type {const} */ ({ product: "vil" });

const { data: upload } = await api.POST("/v1/ingest", { body: await openAsBlob(file) });
console.log("upload", upload?.frames[0].product, upload?.frames[0].outcome);

const { data: storms } = await api.GET("/v1/{product}/storms", { params: { path: vil, query: { minAreaKm2: 0 } } });
/** @type {import("geojson").FeatureCollection | undefined} */
const layer = storms;
console.log("storms", layer?.features[0].geometry.type, storms?.features[0].properties.max);

const { data: history } = await api.POST("/v1/{product}/episodes", { params: { path: vil }, body: layer ?? { points: [] } });
console.log("episodes", history?.places[0].episodes[0].start);

const { data: sheet } = await api.POST("/v1/{product}/stats.csv", {
  params: { path: vil },
  body: new Blob(["name,mesh\nTokyo,5339"]),
  parseAs: "blob",
});
const [header, row] = ((await sheet?.text()) ?? "").split("\n").map((line) => line.split(","));
console.log("csv", row[header.indexOf("name")], row[header.indexOf("cells")]);

const { error } = await api.GET("/v1/{product}/radars", { params: { path: { product: "rainfall" } } });
console.log("error", error?.code === "frameNotFound");
