// Writes api.d.ts from the OpenAPI document named on the command line.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";

const types = await openapiTS(pathToFileURL(process.argv[2]), {
  // The generator would type a binary body as a string.
  transform: (schema) => (schema.format === "binary" ? ts.factory.createTypeReferenceNode("Blob") : undefined),
});
writeFileSync("api.d.ts", astToString(types));
