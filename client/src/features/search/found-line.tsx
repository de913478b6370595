import type { GlobMatch } from "@treeline/shared/api";
import { escapeRegex } from "@treeline/shared/rename";
import { formatNumber } from "../../ui/format.ts";
import type { SearchQuery } from "./search-query.ts";

const LEAD_LENGTH = 20;

/** The line of a file that holds what was looked for. */
export function FoundLine({ line, query }: { line: NonNullable<GlobMatch["line"]>; query: SearchQuery }) {
  const text = line.text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ").trim();
  const pattern = new RegExp((query.contains ?? []).map(escapeRegex).join("|"), query.ignoreCase ? "iu" : "u");
  const found = pattern.exec(text);
  const [word, index] = [found?.[0] ?? "", found?.index ?? 0];
  const lead = [...text.slice(0, index)];
  return (
    <span className="found-line" title={text}>
      <span className="found-line-number">
        <span className="visually-hidden">line </span>
        {formatNumber(line.number)}
      </span>{" "}
      <span className="found-line-lead">
        <bdi dir="ltr">
          {lead.length > LEAD_LENGTH && "…"}
          {lead.slice(-LEAD_LENGTH).join("")}
          {word && <mark>{word}</mark>}
        </bdi>
      </span>
      <span className="found-line-rest">{text.slice(index + word.length)}</span>
    </span>
  );
}
