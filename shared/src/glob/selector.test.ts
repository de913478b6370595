import fc from "fast-check";
import { expect, test } from "vitest";
import { GLOB_CASES } from "../testing/index.ts";
import { fnmatch } from "./fnmatch.ts";
import { compileSelector, selectorBelow } from "./selector.ts";

/** Every path in the tree of the cases, with its kind. */
const ENTRIES = new Map(
  GLOB_CASES.tree.flatMap((path) =>
    Array.from(path.matchAll(/[^/]+(\/)?/g), ({ 0: text, 1: slash, index }) => [
      path.slice(0, index + text.length - (slash ? 1 : 0)),
      slash ? "directory" : "file",
    ]),
  ),
);

function selects(selector, path, kind = "file") {
  const names = path.split("/");
  return selectorBelow(selector, names.slice(0, -1))?.accepts(names.at(-1), kind) ?? false;
}

function select(options) {
  const selector = compileSelector(options);
  return [...ENTRIES].flatMap(([path, kind]) => (selects(selector, path, kind) ? [`/${path}`] : [])).sort();
}

test.each([
  ...GLOB_CASES.cases,
  ["src/**/", ["/src", "/src/empty", "/src/ui"]],
  ["v*/**/**/", ["/v1.0", "/v1.0/v1.1"]],
  ["./a.txt", ["/a.txt"]],
  ["a.txt/.", []],
  ["foo[1", []],
  ["{a.txt", []],
])("%s matches what it does in Ruby", (pattern, matches) => {
  expect(select({ pattern })).toEqual(matches.toSorted());
});

test.each([
  [{ pattern: "v1.0/**" }, ["/v1.0/v1.1", "/v1.0/v1.1/notes"]],
  [{ pattern: "../*" }, []],
  [{ pattern: "**/x.ts", hidden: true }, ["/src/.cache/x.ts"]],
  [{ pattern: "price l*/[A-C].pdf", ignoreCase: true }, ["/Price List/b.PDF", "/Price List/b.pdf"]],
  [{ pattern: "É/*", ignoreCase: true }, ["/é/日本語.txt"]],
  [{ pattern: "**/*.ts", exclude: ["ui", "*.test.*"] }, ["/src/main.ts"]],
  [{ pattern: "**/*.config", exclude: ["/web.config"] }, ["/site/web.config"]],
  [{ pattern: "**/*.pdf", exclude: ["Price*/"] }, ["/other/c.pdf"]],
  [{ pattern: "**/*.css", depth: 2 }, ["/b.css"]],
  [{ pattern: "src/*", kind: "directory" }, ["/src/empty", "/src/ui"]],
  [{ pattern: "**", filter: "TREE" }, ["/src/ui/tree.css", "/src/ui/tree.ts"]],
])("%j", (options, matches) => {
  expect(select(options)).toEqual(matches);
});

test.each([
  [{ pattern: "src/*/*.ts" }, "other"],
  [{ pattern: "*.ts" }, "src"],
  [{ pattern: "**/*" }, ".git"],
  [{ pattern: "**/*", exclude: ["src"] }, "src"],
  [{ pattern: "**/*", depth: 1 }, "src"],
])("%j does not enter %s", (options, folder) => {
  expect(compileSelector(options).enter(folder)).toBeUndefined();
});

test("a walk finds what fnmatch accepts, and every match has the literal prefix", () => {
  const segment = fc.constantFrom("**", "*", "a", "a*", "*b", "?", "[!a]*", "{a,b*}", ".*");
  const name = fc.constantFrom("a", "b", "ab", ".a", "🌲");
  const lengths = { minLength: 1, maxLength: 3 };
  const agrees = fc.property(fc.array(segment, lengths), fc.array(name, lengths), (segments, names) => {
    const [pattern, path] = [segments.join("/"), names.join("/")];
    const selector = compileSelector({ pattern });
    const isMatch = fnmatch(pattern.replace(/\*\*$/, "**/*"), path);
    expect(selects(selector, path)).toBe(isMatch);
    if (isMatch) expect(path.startsWith(selector.literalPrefix)).toBe(true);
  });
  fc.assert(agrees, { seed: 1, numRuns: 3000 });
});

test("a byte that is not UTF-8 never matches half of a character", () => {
  const selector = compileSelector({ pattern: "*\udce9*" });
  expect(["a\u{1f4e9}", "a\udce9"].filter((name) => selects(selector, name))).toEqual(["a\udce9"]);
});

test("the limits are refused by name", () => {
  expect(() => compileSelector({ pattern: "a".repeat(4097) })).toThrow("4096 bytes");
  expect(() => compileSelector({ pattern: "{a,b}".repeat(800) })).toThrow("1024 alternatives");
  expect(selects(compileSelector({ pattern: "{a,b}".repeat(10) }), "ababababab")).toBe(true);
});
