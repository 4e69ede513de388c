// Uses the server through the generated types, which `tsc --checkJs` holds it to. Arguments: URL, write key, file, read key.
import console from "node:console";
import { openAsBlob } from "node:fs";
import process from "node:process";
import createClient from "openapi-fetch";

const [baseUrl, key, file, readKey] = process.argv.slice(2);
/** @type {import("openapi-fetch").Client<import("./api.js").paths>} */
const client = createClient({ baseUrl, headers: { Authorization: `Bearer ${readKey}` } });
const path = { product: "vil" };

const upload = await client.POST("/v1/ingest", {
  body: /** @type {Blob} */ (await openAsBlob(file)),
  bodySerializer: (body) => body,
  headers: { Authorization: `Bearer ${key}` },
});
console.log("upload", upload.data?.frames[0].outcome);

const point = await client.GET("/v1/{product}/point", { params: { path, query: { lat: 35.681236, lon: 139.767125 } } });
console.log("point", point.data?.state, point.data?.value?.toFixed(2), point.data?.cell?.meshCode, point.data?.cell?.row.toFixed());

const radars = await client.GET("/v1/{product}/radars", { params: { path } });
console.log("radar", radars.data?.radars[0].nameJa, radars.data?.radars[0].status, radars.data?.radars.length);

const extract = await client.GET("/v1/{product}/extract", { params: { path, query: { bbox: "139.7625,35.675,139.8,35.68" } } });
console.log("extract", extract.data?.values.map((value) => value?.toFixed(1) ?? "missing").join(" "));

const points = await client.POST("/v1/{product}/points", { params: { path }, body: { points: [{ id: "a", mesh: "53394611" }] } });
console.log("points", points.data?.points[0].id, points.data?.points[0].level);

const coordinates = [[[139, 35], [140, 35], [140, 36], [139, 36]]];
const stats = await client.POST("/v1/{product}/stats", { params: { path }, body: { type: "Polygon", coordinates } });
console.log("stats", stats.data?.areas[0].cells);

const sheet = await client.POST("/v1/{product}/points.csv", {
  params: { path, query: { tz: "JST" } },
  body: new globalThis.Blob(["mesh\n53394611"]),
  bodySerializer: (body) => body,
  parseAs: "text",
});
console.log("csv", sheet.data?.split("\n")[1]);

const tile = await client.GET("/v1/{product}/tiles/{time}/{z}/{x}/{y}@2x.png", {
  params: { path: { ...path, time: "2005-04-08T08:20+09:00", z: 5, x: 28, y: 12 }, query: { min: 5 } },
  parseAs: "arrayBuffer",
});
console.log("tile", tile.data?.byteLength);

const failed = await client.GET("/v1/{product}/point", { params: { path, query: { lat: 139, lon: 35 } } });
console.log("error", failed.error?.status, failed.error?.code);
