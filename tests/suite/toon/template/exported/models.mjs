// Writes the Zod 4 exports in this folder: node models.mjs

import { writeFileSync } from "node:fs";
import { z } from "zod";

const person = z.object({ name: z.string().min(1), email: z.email().optional() });

const meeting = z.object({
  title: z.string().describe("As in the calendar"),
  room: z.int().min(1).max(40).nullable(),
  host: person,
  guests: z.array(person).max(10),
  votes: z.record(z.string(), z.boolean()),
  span: z.tuple([z.number(), z.number()]),
});

const action = z.discriminatedUnion("do", [
  z.object({ do: z.literal("search"), query: z.string() }),
  z.object({ do: z.literal("stop"), reason: z.enum(["done", "stuck"]) }),
]);

const folder = z.intersection(
  z.object({ id: z.int() }),
  z.object({
    name: z.string(),
    get children() {
      return z.array(folder);
    },
  }),
);

const models = [
  ["meeting", meeting, { target: "draft-7", reused: "ref" }],
  ["action", action, {}],
  ["folder", folder, {}],
];
for (const [name, model, options] of models) {
  writeFileSync(new URL(`zod_${name}.json`, import.meta.url), JSON.stringify(z.toJSONSchema(model, options)) + "\n");
}
