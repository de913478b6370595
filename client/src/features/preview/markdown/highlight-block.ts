import { classHighlighter, highlightCode } from "@lezer/highlight";
import { languageNamed } from "../code/languages.ts";
import "../code/tokens.css";

/** A block is parsed in one go, which a longer one would make felt. */
const MAX_CHARACTERS = 20_000;

export async function highlightBlock(block: HTMLElement): Promise<void> {
  const code = block.textContent;
  const support = code.length <= MAX_CHARACTERS && (await languageNamed(block.dataset.language ?? ""));
  if (!support) return;
  const parts: (Node | string)[] = [];
  const addText = (textContent: string, className: string) =>
    parts.push(className ? Object.assign(document.createElement("span"), { textContent, className }) : textContent);
  highlightCode(code, support.language.parser.parse(code), classHighlighter, addText, () => parts.push("\n"));
  block.replaceChildren(...parts);
}
