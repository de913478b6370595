import type { Preset, PresetDefinition } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { sortByName } from "@treeline/shared/path";
import type { State } from "../../state/state.ts";
import type { Storage } from "../../storage/storage.ts";
import { BUILT_IN_PRESETS } from "./built-in.ts";

/** The built-in presets, then the saved ones by name. */
export async function listPresets(state: State): Promise<Preset[]> {
  const records = await state.db.selectFrom("presets").selectAll().execute();
  const saved = records.map(({ name, definition }): Preset => ({ ...JSON.parse(definition), name, builtIn: false }));
  return [...BUILT_IN_PRESETS, ...sortByName(saved, ({ name }) => name)];
}

/** Replaces a saved preset of that name. */
export async function savePreset(state: State, view: Storage, name: string, preset: PresetDefinition): Promise<Preset> {
  refuseFixed(view, name);
  const definition = JSON.stringify(preset);
  await state.write(async (tx) => {
    await tx.deleteFrom("presets").where("name", "=", name).execute();
    const others = await tx.selectFrom("presets").select("name").execute();
    if (others.length >= LIMITS.presets) {
      throw new TreelineError("too_large", `At most ${LIMITS.presets} presets can be saved. Delete one first.`);
    }
    await tx.insertInto("presets").values({ name, definition }).execute();
  });
  return { ...preset, name, builtIn: false };
}

export async function deletePreset(state: State, view: Storage, name: string): Promise<void> {
  refuseFixed(view, name);
  await state.write((tx) => tx.deleteFrom("presets").where("name", "=", name).execute());
}

function refuseFixed(view: Storage, name: string): void {
  if (view.readOnly) throw new TreelineError("read_only", "This server is read-only.");
  if (BUILT_IN_PRESETS.some((preset) => preset.name === name)) {
    throw new TreelineError("conflict", `"${name}" is built in and cannot be changed. Choose another name.`);
  }
}
