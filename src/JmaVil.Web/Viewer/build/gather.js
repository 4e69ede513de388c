// Writes what the viewer carries from its npm packages into the folder given. Viewer.targets runs it.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { cutLand } from "./coast.js";

const output = resolve(process.argv[2]);
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** The packages given and all that they depend on, since MapLibre's bundle has its dependencies inside. */
function withDependencies(...roots) {
  const names = new Set(roots);
  for (const name of names) {
    Object.keys(readJson(`node_modules/${name}/package.json`).dependencies ?? {})
      .filter((dependency) => existsSync(`node_modules/${dependency}`))
      .forEach((dependency) => names.add(dependency));
  }
  return [...names];
}

function noticeOf(name) {
  const folder = `node_modules/${name}`;
  const { version, license } = readJson(`${folder}/package.json`);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(join(folder, file), "utf8") : licenseInReadme(folder);
  return `==== ${name} ${version}${license ? ` (${license})` : ""} ====\n\n${text.trim()}\n`;
}

function licenseInReadme(folder) {
  const readme = readdirSync(folder).find((entry) => /^readme/i.test(entry));
  return (readme && readFileSync(join(folder, readme), "utf8").match(/^#+ Licen[cs]e[^]*/im)?.[0]) ?? "";
}

rmSync(output, { recursive: true, force: true });
mkdirSync(output, { recursive: true });
for (const file of ["maplibre-gl.mjs", "maplibre-gl-worker.mjs", "maplibre-gl.css"]) {
  copyFileSync(`node_modules/maplibre-gl/dist/${file}`, join(output, file));
}
writeFileSync(join(output, "land.json"), JSON.stringify(cutLand(readJson("node_modules/world-atlas/land-10m.json"))));
writeFileSync(join(output, "licenses.txt"), [
  "JmaVil's map viewer carries MapLibre GL JS, and coastlines from Natural Earth (public domain) by way of world-atlas.\n",
  ...withDependencies("maplibre-gl", "world-atlas").map(noticeOf),
].join("\n"));
