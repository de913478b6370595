import { Rule, regexProblem } from "@treeline/shared/rename";
import type { Form, Glob } from "./form.ts";

/** What is wrong with each field, by the field's own key. */
export type Problems = Partial<Record<string, string>>;

export function ruleProblems(rule: Rule): Problems {
  const issues = Rule.safeParse(rule).error?.issues ?? [];
  return Object.fromEntries(issues.map(({ path, message }) => [path.at(-1), message]));
}

export function globProblems({ pattern, depth, nameRegex }: Glob): Problems {
  const isDepth = depth === undefined || (Number.isSafeInteger(depth) && depth >= 1);
  return {
    pattern: pattern === "" ? "Type a pattern. * stands for every entry." : undefined,
    depth: isDepth ? undefined : "Expected a whole number of 1 or more.",
    nameRegex: regexProblem(nameRegex),
  };
}

export function isValid({ entries, rules }: Form): boolean {
  const problems = rules.map(({ rule }) => ruleProblems(rule));
  if (entries.source === "glob") problems.push(globProblems(entries.glob));
  return !problems.flatMap(Object.values).some(Boolean);
}
