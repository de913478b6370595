import { expect, test, vi } from "vitest";

vi.stubGlobal("navigator", { userAgent: "Linux" });
const { isShortcut } = await import("./keys.ts");

test.each([
  ["US", "z", "KeyZ", true],
  ["German", "z", "KeyY", true],
  ["German", "y", "KeyZ", false],
  ["Dvorak", ";", "KeyZ", false],
  ["Russian", "я", "KeyZ", true],
  ["Greek", "χ", "KeyX", false],
])("in the %s layout, Ctrl with %j at %s is Mod+Z: %s", (_, key, code, expected) => {
  const press = { key, code, ctrlKey: true, metaKey: false, altKey: false, shiftKey: false };
  expect(isShortcut(press, "Mod+Z")).toBe(expected);
});
