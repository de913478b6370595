import { createStore } from "../../ui/store.ts";

/** The details pane holds back meanwhile, so that nothing is loaded or played twice. */
export const isViewerOpen = createStore(false);
