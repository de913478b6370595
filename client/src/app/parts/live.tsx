import { lazy } from "react";
import type { Part } from "../action.ts";

export const live: Part = {
  Resident: lazy(async () => ({ default: (await import("../../features/live/live-updates.ts")).LiveUpdates })),
};
