import * as z from "zod/mini";

const Replace = z.strictObject({
  type: z.literal("replace"),
  find: z.string(),
  with: z.string(),
  regex: z.optional(z.boolean()),
});

export const Rule = z.discriminatedUnion("type", [Replace]);
export type Rule = z.infer<typeof Rule>;
