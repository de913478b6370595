export * from "../../search/user-regex.ts";
