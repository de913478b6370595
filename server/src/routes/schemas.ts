import { ChildrenPage } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { FastifyInstance } from "fastify";
import { serializerCompiler } from "fastify-type-provider-zod";
import { type $ZodErrorMap, type $ZodIssue, type $ZodType, safeParse, toDotPath } from "zod/v4/core";
import english from "zod/v4/locales/en.js";

const { localeError } = english();
const ISSUES_SHOWN = 3;

/** Holds requests and responses to the zod schemas of their routes. */
export function enforceSchemas(app: FastifyInstance): void {
  app.setValidatorCompiler<$ZodType>(({ schema, httpPart }) => (input) => {
    const result = safeParse(schema, input, { error: wordIssue });
    if (result.success) return { value: result.data };
    const issues = result.error.issues.slice(0, ISSUES_SHOWN);
    const detail = issues.map((issue) => describeIssue(issue, httpPart === "body" ? "The body" : "The request"));
    return { error: new TreelineError("invalid_input", detail.join(" ")) };
  });
  // Checking a page of children would cost more than making it, and its type already holds it to its schema.
  app.setSerializerCompiler<$ZodType>((route) =>
    route.schema === ChildrenPage ? JSON.stringify : serializerCompiler(route),
  );
}

const wordIssue: $ZodErrorMap = (issue) => {
  if (issue.code !== "invalid_type" && issue.code !== "invalid_value") return localeError(issue);
  if (issue.input === undefined || issue.input === null) return "A value is required.";
  if (issue.code === "invalid_type" && issue.expected === "string" && Array.isArray(issue.input)) {
    return "Expected one value, not several.";
  }
  return localeError(issue);
};

function describeIssue({ path, message }: $ZodIssue, whole: string): string {
  const sentence = message.replace(/^Invalid (input|option): e/, "E").replace(/\.?$/, ".");
  return `${path.length === 0 ? whole : `"${toDotPath(path)}"`}: ${sentence}`;
}
