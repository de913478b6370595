import { SearchResults } from "../../features/search/search-results.tsx";
import type { Part } from "../action.ts";

export const questions: Part = {
  view: ({ glob }) => glob && <SearchResults text={glob} />,
};
