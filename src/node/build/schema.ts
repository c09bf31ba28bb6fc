import { z } from "zod";

export const buildReportSchema = z
  .strictObject({
    folder: z.string().describe("The output folder"),
    books: z.array(
      z.strictObject({
        name: z.string(),
        kind: z.enum(["score", "part", "midi"]),
        status: z.enum(["engraved", "unchanged", "failed"]),
        files: z.array(z.string()).describe("Its files in the output folder; none if it failed"),
      }),
    ),
    errors: z.array(z.string()).describe("Each as file:line:column: text, where it has a place"),
    warnings: z.array(z.string()),
  })
  .describe("What `lyscore build --json` prints");

export type BuildReport = z.infer<typeof buildReportSchema>;
