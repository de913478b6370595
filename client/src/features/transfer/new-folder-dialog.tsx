import type { RootedPath } from "@treeline/shared/path";
import { type ClipboardEvent, useState } from "react";
import { readTypedPath } from "../../files/typed-path.ts";
import { TextField } from "../../ui/fields.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { FolderListDialog } from "./folder-list-dialog.tsx";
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
      onSubmit={path && (() => make.mutate({ wanted: { action: "mkdir", paths: [path] }, path }))}
      isBusy={make.isPending}
      aside={{ label: "From a list…", run: () => setList(text) }}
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
