export * from "../../text/cell.ts";
