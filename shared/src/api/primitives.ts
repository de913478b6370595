import * as z from "zod/mini";
import { isByteExact } from "../path/bytes.ts";
import { nameProblem, toName } from "../path/name.ts";
import { pathProblem, type RootedPath, toPath } from "../path/rooted-path.ts";

/** A string that is refused with the reason that `problemOf` gives. */
export function checkedString(problemOf: (text: string) => string | undefined) {
  return z.string().check((context) => {
    const message = problemOf(context.value);
    if (message) context.issues.push({ code: "custom", message, input: context.value });
  });
}

/** A string whose checked value has a branded type. Codecs, unlike transforms, also describe responses. */
function branded<T extends string>(problemOf: (text: string) => string | undefined, make: (text: string) => T) {
  // The second schema only carries the brand, which has no form at run time.
  const output = z.string() as unknown as z.ZodMiniType<T, T>;
  return z.codec(checkedString(problemOf), output, { decode: make, encode: (value) => value });
}

export const NameSchema = branded(nameProblem, toName);
export const PathSchema = branded<RootedPath>(pathProblem, toPath);

/** Text meant as a name, which is judged row by row later. Only a second spelling of some bytes is refused here. */
export const ProposedName = checkedString((text) => (isByteExact(text) ? undefined : nameProblem(text)));

export const Count = z.int().check(z.gte(0));
export const Timestamp = z.string().register(z.globalRegistry, { description: "ISO 8601, in UTC" });

/** `true` or `false`, in JSON or as the text of a query. */
export const Flag = z.union([z.boolean(), z.stringbool({ truthy: ["true", "1"], falsy: ["false", "0"] })], {
  error: 'Expected "true" or "false".',
});

/** A whole number in a range, in JSON or as the text of a query. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER) {
  const error = `Expected a whole number ${max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`}.`;
  // Coercion alone would take `null` and empty text for 0, and so make a condition of one that was left open.
  const isInRange = (given: unknown) =>
    typeof given !== "object" && /^\d+$/.test(String(given)) && Number(given) >= min && Number(given) <= max;
  const range = { type: "integer", minimum: min, maximum: max };
  return z.pipe(
    z.custom<number | string>(isInRange, { error }).register(z.globalRegistry, range),
    z.coerce.number<number | string>().register(z.globalRegistry, range),
  );
}

/** A query gives one occurrence of a repeatable option as a plain string. */
export const Repeatable = z.pipe(
  z.union([z.string(), z.array(z.string()).check(z.maxLength(100))], {
    error: "Expected a text, or at most 100 of them.",
  }),
  z.transform((value) => [value].flat()),
);
