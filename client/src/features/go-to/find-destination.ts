import type { Problem } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { isProblem } from "../../files/api.ts";
import { ascentQuery } from "../../files/folder-queries.ts";
import { placeOfEntry } from "../../files/open-entry.ts";
import type { Place } from "../../files/place.ts";
import { queryClient } from "../../files/query-client.ts";
import { readTypedPath } from "../../files/typed-path.ts";
import { visibleName } from "../../files/visible-name.ts";
import { placeOfLink, readingsOf } from "./readings.ts";

/** Where typed text leads, with a notice if that is not what it literally says. Rejects if it leads nowhere. */
export async function findDestination(
  text: string,
  folder: RootedPath,
  rootName: string,
): Promise<{ place: Place; notice?: string }> {
  const linked = placeOfLink(text, new URL(document.baseURI).pathname);
  if (linked) return { place: linked };

  const ledTo = (path: RootedPath) => `“${visibleName(text)}” led to ${visibleName(path)}.`;
  const misses: Problem[] = [];
  for (const path of readingsOf(text, folder, rootName)) {
    try {
      const [entry] = (await queryClient.fetchQuery(ascentQuery(path))).entries;
      const place = entry ? placeOfEntry(entry) : { folder: path };
      return path === readTypedPath(folder, text).path ? { place } : { place, notice: ledTo(path) };
    } catch (error) {
      if (!isProblem(error, "not_found", "not_a_directory", "invalid_input")) throw error;
      misses.push(error.problem);
    }
  }

  const [near] = misses.flatMap(({ movedTo, suggestions = [] }) => movedTo ?? suggestions);
  if (near) return { place: { folder: near }, notice: ledTo(near) };
  throw new Error(`Nothing was found at “${visibleName(text)}”.`);
}
