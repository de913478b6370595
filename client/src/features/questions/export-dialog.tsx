import type { ExportFormat, Selection } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { type FormEvent, useEffect, useId, useState } from "react";
import { messageOf } from "../../files/api.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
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
  const [running, setRunning] = useState<AbortController>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => () => running?.abort(), [running]);

  function submit(event: FormEvent) {
    event.preventDefault();
    if (running) return;
    const controller = new AbortController();
    setRunning(controller);
    setProblem(undefined);
    downloadExport({ path: folder, format, select }, controller.signal).then(onClose, (error) => {
      setProblem(messageOf(error));
      setRunning(undefined);
    });
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" type="submit" form={id}>
        {running ? "Exporting…" : "Export"}
      </Button>
    </>
  );
  return (
    <Dialog title="Export" footer={footer} onClose={onClose}>
      <form id={id} className="export" onSubmit={submit}>
        <p>{description}</p>
        <div role="radiogroup" aria-label="Format">
          {FORMATS.map(({ value, label, hint }) => (
            <label key={value} className="choice">
              <input
                type="radio"
                name={id}
                autoFocus={value === format}
                checked={value === format}
                onChange={() => setFormat(value)}
              />
              <span>{label}</span> <span className="muted">{hint}</span>
            </label>
          ))}
        </div>
        {problem && (
          <p className="field-note" role="alert">
            {problem}
          </p>
        )}
      </form>
    </Dialog>
  );
}
