export * from "./browse.ts";
export * from "./entry.ts";
export * from "./info.ts";
export * from "./jobs.ts";
export * from "./plans.ts";
export * from "./primitives.ts";
export * from "./problem.ts";
export * from "./search.ts";
