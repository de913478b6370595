import type { ExportFormat, Selection } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { useEffect, useId, useRef, useState } from "react";
import { SendingDialog } from "../../ui/form-dialog.tsx";
import { downloadExport } from "./download-export.ts";
import "./questions.css";

const FORMATS: { value: ExportFormat; label: string; hint: string }[] = [
  { value: "paths", label: "Path list", hint: "One path on each line" },
  { value: "csv", label: "CSV", hint: "With sizes and times" },
  { value: "json", label: "JSON", hint: "The same, nested by folder" },
  { value: "tree", label: "Text tree", hint: "Drawn with lines, for a document" },
  { value: "sha256", label: "Checksums", hint: "For sha256sum -c. Reads every file" },
];

interface ExportDialogProps {
  /** The folder that the exported paths count from. */
  folder: RootedPath;
  select: Selection;
  /** What is exported, as a sentence. */
  description: string;
  onClose(): void;
}

export function ExportDialog({ folder, select, description, onClose }: ExportDialogProps) {
  const id = useId();
  const [format, setFormat] = useState<ExportFormat>("paths");
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function send() {
    running.current = new AbortController();
    return downloadExport({ path: folder, format, select }, running.current.signal);
  }

  return (
    <SendingDialog title="Export" submitLabel="Export" send={send} onClose={onClose}>
      <p>{description}</p>
      <div className="export-formats" role="radiogroup" aria-label="Format">
        {FORMATS.map(({ value, label, hint }) => (
          <label key={value} className="choice">
            <input
              type="radio"
              name={id}
              // biome-ignore lint/a11y/noAutofocus: a dialog takes the focus, and this is where it is needed
              autoFocus={value === format}
              checked={value === format}
              onChange={() => setFormat(value)}
            />
            <span>{label}</span> <span className="muted">{hint}</span>
          </label>
        ))}
      </div>
    </SendingDialog>
  );
}
