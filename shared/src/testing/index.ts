export { default as GLOB_CASES } from "./cases/glob.json" with { type: "json" };
export * from "./names.ts";
