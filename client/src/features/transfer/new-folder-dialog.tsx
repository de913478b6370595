import type { RootedPath } from "@treeline/shared/path";
import { type ClipboardEvent, useState } from "react";
import { Button } from "../../ui/button.tsx";
import { TextField } from "../../ui/fields.tsx";
import { FolderListDialog } from "./folder-list-dialog.tsx";
import { FormDialog } from "./form-dialog.tsx";
import { readTypedPath } from "./typed-path.ts";
import { useMakeEntry } from "./use-make-entry.ts";

export function NewFolderDialog({ folder, onClose }: { folder: RootedPath; onClose(): void }) {
  const [text, setText] = useState("");
  const [list, setList] = useState<string>();
  const make = useMakeEntry(onClose);
  const { path, problem } = readTypedPath(folder, text.replace(/^\//, ""));
  if (list !== undefined) return <FolderListDialog folder={folder} initial={list} onClose={onClose} />;

  function takeList(event: ClipboardEvent) {
    const pasted = event.clipboardData.getData("text/plain");
    if (!/[\r\n]/.test(pasted.trim())) return;
    event.preventDefault();
    setList(pasted);
  }

  return (
    <FormDialog
      title="New folder"
      submitLabel="Make"
      onSubmit={
        path && !make.isPending ? () => make.mutate({ wanted: { action: "mkdir", paths: [path] }, path }) : undefined
      }
      aside={
        <Button variant="quiet" className="form-aside" onClick={() => setList(text)}>
          From a list…
        </Button>
      }
      onClose={onClose}
    >
      <TextField
        label="Name"
        autoFocus
        value={text}
        hint="A name such as 2024/May makes a folder within a folder."
        error={problem ?? make.error?.message}
        onPaste={takeList}
        onChange={(next) => {
          setText(next);
          make.reset();
        }}
      />
    </FormDialog>
  );
}
