import type { Entry } from "@treeline/shared/api";
import { onDemand } from "../../ui/on-demand.tsx";

const CodeView = onDemand(async () => (await import("./code/code-view.tsx")).CodeView);
const MarkdownView = onDemand(async () => (await import("./markdown/markdown-view.tsx")).MarkdownView);

export function FormattedText({ entry, text, isMarkdown }: { entry: Entry; text: string; isMarkdown: boolean }) {
  return isMarkdown ? <MarkdownView path={entry.path} text={text} /> : <CodeView name={entry.name} text={text} />;
}
