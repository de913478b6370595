export * from "./filter.ts";
export * from "./moment.ts";
export * from "./selector.ts";
export * from "./syntax.ts";
