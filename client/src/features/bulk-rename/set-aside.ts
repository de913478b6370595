// A stray Escape should not cost the rules and edits of a form, so it is kept until a form is opened again.

import type { Selection } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import type { Form } from "./form.ts";

let kept: { openedOn: string; form: Form } | undefined;

export function setAside(folder: RootedPath, initial: Selection, form: Form): void {
  kept = { openedOn: JSON.stringify([folder, initial]), form };
}

/** The form that was set aside, if it was opened on the same entries. */
export function keptForm(folder: RootedPath, initial: Selection): Form | undefined {
  return kept?.openedOn === JSON.stringify([folder, initial]) ? kept.form : undefined;
}

export function forgetForm(): void {
  kept = undefined;
}
