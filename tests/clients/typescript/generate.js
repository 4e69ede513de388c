// Writes api.d.ts beside each OpenAPI document named on the command line, with each binary body as a Blob.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";

for (const document of process.argv.slice(2).map((path) => pathToFileURL(path))) {
  const types = await openapiTS(document, {
    // The generator would type a binary body as a string.
    transform: (schema) => (schema.format === "binary" ? ts.factory.createTypeReferenceNode("Blob") : undefined),
  });
  writeFileSync(new URL("api.d.ts", document), astToString(types));
}
