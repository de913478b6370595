import { useMutation } from "@tanstack/react-query";
import type { Changed, Entry } from "@treeline/shared/api";
import { nameProblem, splitExtension } from "@treeline/shared/path";
import { useCallback, useState } from "react";
import { sendJson } from "../../files/api.ts";
import { holdReloads } from "../../files/changes.ts";
import { mountOf, useInfo } from "../../files/info.ts";
import { followJob } from "../../files/jobs.ts";
import { NameText } from "../../files/name-text.tsx";
import { editableName } from "../../files/visible-name.ts";
import { TextField } from "../../ui/fields.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";

interface RenameDialogProps {
  entry: Entry;
  /** Leads on to the bulk form. */
  onUseRules(): void;
  onClose(): void;
}

export function RenameDialog({ entry, onUseRules, onClose }: RenameDialogProps) {
  const maxNameBytes = mountOf(useInfo(), entry.path)?.maxNameBytes;
  const [original] = useState(() => editableName(entry.name));
  const [text, setText] = useState(original.text);
  const name = original.restore(text);
  const problem = nameProblem(name, maxNameBytes);

  const rename = useMutation({
    mutationFn() {
      const renamed = sendJson<Changed>("POST", "rename", { path: entry.path, kind: entry.kind, name });
      // The job is followed even if the form was closed while the request was under way. The form shows a refusal.
      void holdReloads(renamed.then(({ job }) => followJob(job))).catch(() => undefined);
      return renamed;
    },
  });

  const selectStem = useCallback(
    (box: HTMLInputElement | null) => {
      const stem = entry.kind === "directory" ? original.text : splitExtension(original.text).stem;
      box?.setSelectionRange(0, stem.length);
    },
    [entry.kind, original],
  );

  function submit() {
    if (name === entry.name) onClose();
    else rename.mutate(undefined, { onSuccess: onClose });
  }

  return (
    <FormDialog
      title={
        <>
          Rename “<NameText name={entry.name} />”
        </>
      }
      submitLabel={rename.isPending ? "Renaming…" : "Rename"}
      onSubmit={problem ? undefined : submit}
      isBusy={rename.isPending}
      aside={{ label: "Use rules…", run: onUseRules }}
      onClose={onClose}
    >
      <TextField
        ref={selectStem}
        label="New name"
        autoFocus
        value={text}
        readOnly={rename.isPending}
        error={problem ?? rename.error?.message}
        hint={hintFor(name, text)}
        onChange={(next) => {
          setText(next);
          rename.reset();
        }}
      />
    </FormDialog>
  );
}

function hintFor(name: string, text: string): string | undefined {
  if (name !== text) return "Text between ‹ and › stands for a character that cannot be shown. Leave it to keep it.";
  if (name !== name.trim()) return "This name starts or ends with a space.";
  return name.startsWith(".") ? "A name that starts with a dot is hidden." : undefined;
}
