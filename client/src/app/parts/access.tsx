import type { Part } from "../action.ts";

export const access: Part = {};
