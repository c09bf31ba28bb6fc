import { z } from "zod";
import { ensembleSchema } from "../arrange/ensemble/schema.ts";
import { diffSchema, roundtripSchema } from "../compare/schema.ts";
import { listingSchema } from "../instruments/listing-schema.ts";
import { mappingSchema } from "../instruments/mapping.ts";
import { instrumentsSchema } from "../instruments/schema.ts";
import { buildReportSchema } from "../node/build/schema.ts";
import { convertReportSchema, importReportSchema, inspectReportSchema } from "./reports.ts";

/** The JSON files that lyscore reads. */
const INPUTS: Record<string, z.ZodType> = {
  instruments: instrumentsSchema,
  mapping: mappingSchema,
  ensemble: ensembleSchema,
};

/** What --json prints. */
const OUTPUTS: Record<string, z.ZodType> = {
  import: importReportSchema,
  build: buildReportSchema,
  convert: convertReportSchema,
  diff: diffSchema,
  roundtrip: roundtripSchema,
  inspect: inspectReportSchema,
  instruments: listingSchema,
};

/** The files of schemas/, which `npm run schemas` writes. */
export function schemaFiles(): Map<string, string> {
  const file = (name: string, schema: object): [string, string] => [
    `${name}.schema.json`,
    `${JSON.stringify(schema, null, 2)}\n`,
  ];
  return new Map([
    ...Object.entries(INPUTS).map(([name, schema]) => file(name, withSchemaField(jsonSchema(schema)))),
    ...Object.entries(OUTPUTS).map(([name, schema]) => file(`${name}-output`, jsonSchema(schema))),
  ]);
}

/** The "input" view leaves an output's objects open, so that a later release may add fields. */
function jsonSchema(schema: z.ZodType) {
  return z.toJSONSchema(schema, { io: "input" });
}

/** A file may name its schema, for editors. */
function withSchemaField(schema: ReturnType<typeof jsonSchema>): object {
  return { ...schema, properties: { $schema: { type: "string" }, ...schema.properties } };
}
