/** Names that break file browsers. Each can exist beside all the others. */
export const AWKWARD_NAMES = {
  "URL syntax": ["50%.txt", "a%2Fb", "a%20b", "a&b=c", "a+b", "a;b", "#1", "why?", "x,y"],
  "glob and regex syntax": ["pics(old)", "[2024] trip", "{a,b}", "a*b", "$1", "a\\b.txt"],
  "space and control characters": ["docs ", "docs", " lead", "line\nfeed", "return\r", "right\u202eleft"],
  Unicode: ["caf\u00e9", "cafe\u0301", "日本語", "🌲", "Straße"],
  "not UTF-8": ["caf\udce9", "caf\udce8"],
  "dots and dashes": ["...", "..a", ".hidden", "-rf", "name."],
  "markup and formulas": ["<img src=x>", "a&amp;b", '"quoted"', "=1+1"],
  "words the code may use": ["api", "browse", "s", "__proto__", "constructor", "null", "root"],
  length: ["x".repeat(255), "語".repeat(85)],
};

export const ALL_AWKWARD_NAMES = Object.values(AWKWARD_NAMES).flat();
