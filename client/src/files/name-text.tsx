import type { ReactNode } from "react";
import { type NamePart, partsOf, unusualForm } from "./visible-name.ts";
import "./name-text.css";

/** From `start` up to `end`, in UTF-16 units. */
export interface TextRange {
  start: number;
  end: number;
}

interface NameTextProps {
  /** A name or a path. */
  name: string;
  /** Stretches to put in `<mark>`, in order and not overlapping. */
  marks?: readonly TextRange[] | undefined;
}

/** Shows a name so that no two look the same, and so that it cannot reorder the text around it. */
export function NameText({ name, marks = [] }: NameTextProps) {
  const form = unusualForm(name);
  return (
    <bdi className="name-text" dir="ltr">
      {partsOf(name).flatMap((part) => (part.label ? standIn(part, marks) : marked(part, marks)))}
      {form && (
        <span className="name-stand-in name-form" title="The accents in this name are separate characters">
          {form}
        </span>
      )}
    </bdi>
  );
}

function standIn({ start, label }: NamePart, marks: readonly TextRange[]): ReactNode {
  const Element = marks.some((mark) => mark.start <= start && start < mark.end) ? "mark" : "span";
  return (
    <Element key={start} className="name-stand-in">
      {label}
    </Element>
  );
}

function marked({ text, start }: NamePart, marks: readonly TextRange[]): ReactNode[] {
  const nodes: ReactNode[] = [];
  let done = 0;
  for (const mark of marks) {
    const from = Math.max(done, mark.start - start);
    const to = Math.min(text.length, mark.end - start);
    if (from >= to) continue;
    nodes.push(text.slice(done, from), <mark key={start + from}>{text.slice(from, to)}</mark>);
    done = to;
  }
  return [...nodes, text.slice(done)];
}
