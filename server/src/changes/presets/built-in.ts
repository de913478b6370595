import type { Preset } from "@treeline/shared/api";

const options = { hidden: false, ignoreCase: false };
const builtIn = { builtIn: true, whenTaken: "stop" } as const;

export const BUILT_IN_PRESETS: readonly Preset[] = [
  {
    ...builtIn,
    name: "Dots and dashes to underscores in numbered folders",
    select: { ...options, pattern: "**/*[0-9]*", kind: "directory" },
    rules: [{ type: "replace", find: "[.-]", with: "_", regex: true }],
  },
  {
    ...builtIn,
    name: "Name each folder after its .mkv file",
    select: { ...options, pattern: "*", kind: "directory" },
    rules: [{ type: "nameAfterFile", pattern: "*.mkv" }],
  },
  {
    ...builtIn,
    name: "Number new files after the existing ones",
    select: { ...options, pattern: "*", kind: "file" },
    rules: [
      { type: "template", target: "stem", template: "file{n}", counter: { afterHighest: true, perFolder: true } },
    ],
  },
  {
    ...builtIn,
    name: "Keep the part before @",
    select: { ...options, pattern: "**/*@*", kind: "file" },
    rules: [{ type: "keep", target: "stem", side: "before", marker: "@" }],
  },
];
