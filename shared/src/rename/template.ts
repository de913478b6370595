import { TreelineError } from "../error.ts";
import { DATE_TOKEN } from "./date-format.ts";

const TEMPLATE_FIELDS = ["name", "stem", "ext", "parent", "date", "n"] as const;
export type TemplateField = (typeof TEMPLATE_FIELDS)[number];

/** Literal text, or a field. Only a date has a format. */
export type TemplatePiece = string | { field: TemplateField; format: string };

const DEFAULT_DATE_FORMAT = "YYYY-MM-DD";

/** `{ext}` brings its own dot, so one written before it is taken as part of the field. */
const TOKEN = /\{\{|\}\}|(?:\.(?=\{ext\}))?\{([^{}]*)\}|./gsu;

/** Throws `invalid_input` with what is wrong. */
export function parseTemplate(template: string): TemplatePiece[] {
  const pieces: TemplatePiece[] = [];
  for (const [token, field] of template.matchAll(TOKEN)) {
    if (token === "{") refuse('The template has a "{" that is never closed. Write "{{" for the character itself.');
    if (token === "}") refuse('The template has a "}" that closes nothing. Write "}}" for the character itself.');
    if (field !== undefined) {
      pieces.push(parseField(field));
    } else {
      const before = typeof pieces.at(-1) === "string" ? pieces.pop() : "";
      pieces.push(`${before}${token === "{{" || token === "}}" ? token[0] : token}`);
    }
  }
  return pieces;
}

export function templateProblem(template: string): string | undefined {
  try {
    parseTemplate(template);
    return undefined;
  } catch (error) {
    if (error instanceof TreelineError) return error.message;
    throw error;
  }
}

export function usesField(pieces: readonly TemplatePiece[], field: TemplateField): boolean {
  return pieces.some((piece) => typeof piece !== "string" && piece.field === field);
}

export function fillTemplate(
  pieces: readonly TemplatePiece[],
  fieldText: (field: TemplateField, format: string) => string,
): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : fieldText(piece.field, piece.format))).join("");
}

function parseField(text: string): TemplatePiece {
  if (text === "date" || text.startsWith("date:")) {
    const format = text.slice("date:".length) || DEFAULT_DATE_FORMAT;
    const unknown = /[YMDHydhms]{2,}|\b[YMDHydms]\b/.exec(format.replace(DATE_TOKEN, " "));
    if (unknown) refuse(`"${unknown[0]}" is not part of a date. Use YYYY, YY, MM, DD, HH, mm and ss.`);
    return { field: "date", format };
  }
  const field = TEMPLATE_FIELDS.find((known) => known === text);
  if (!field) refuse(`{${text}} is not a field. Use ${TEMPLATE_FIELDS.map((known) => `{${known}}`).join(", ")}.`);
  return { field, format: "" };
}

function refuse(message: string): never {
  throw new TreelineError("invalid_input", message);
}
