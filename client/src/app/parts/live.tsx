import type { Part } from "../action.ts";

export const live: Part = {};
