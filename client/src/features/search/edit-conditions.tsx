import { currentPlace, navigate } from "../../files/location.ts";
import { type Conditions, conditionsOf } from "../../files/place.ts";
import { prompt } from "../../files/prompts.tsx";
import { showToast } from "../../ui/toast.tsx";

/** Searches below the current folder with these conditions, and with the text that is in the box. */
export function searchWith(wanted: Conditions): void {
  const { folder, filter, glob, sort, order } = currentPlace();
  const conditions = conditionsOf(wanted);
  navigate({ folder, sort, order, conditions, ...(conditions ? { glob: glob ?? filter } : { glob, filter }) });
}

export async function editConditions(): Promise<void> {
  const code = await import("./conditions/conditions-dialog.tsx").catch(() => undefined);
  if (!code) return showToast({ message: "The conditions did not load. The server may be down or updated." });
  const initial = currentPlace().conditions ?? {};
  const conditions = await prompt<Conditions | undefined>((answer) => (
    <code.ConditionsDialog initial={initial} onClose={answer} />
  ));
  if (conditions) searchWith(conditions);
}
