import type { Bench } from "../bench.ts";
import type { Dataset } from "../data/dataset.ts";
import { fileTree } from "../data/folders.ts";
import { checkSameItems } from "../measure/agreement.ts";
import { timeCommand } from "../measure/command.ts";
import { timeGlob } from "../measure/glob.ts";
import { peakMb } from "../measure/memory.ts";
import { median, samplesOf, timeAndMemoryOf } from "../measure/samples.ts";
import type { Scenario } from "../scenario.ts";

const LARGE = fileTree(1_000_000);
const SMALL = fileTree(100_000);
const FD = "fdfind --unrestricted --case-sensitive --glob '*.pdf'";
const FIND = "find . -name '*.pdf'";

export const glob: Scenario = {
  name: "glob",
  data: [LARGE, SMALL],
  programs: { fdfind: "fd-find", find: "findutils" },
  async run(bench) {
    const expected = await pathsFrom(FIND, LARGE);
    const expectedInSmall = await pathsFrom(FIND, SMALL);
    checkSameItems("fd", expected, await pathsFrom(FD, LARGE));
    const runs = await bench.repeat(async () => ({
      fd: (await timeCommand(`${FD} >/dev/null`, { cwd: LARGE.path })).ms,
      find: (await timeCommand(`${FIND} >/dev/null`, { cwd: LARGE.path })).ms,
      small: (await search(bench, SMALL, expectedInSmall)).ms,
      ...(await search(bench, LARGE, expected)),
    }));

    const treeline = samplesOf(runs, "ms");
    const fd = { name: "`fd`", ...samplesOf(runs, "fd") };
    const find = { name: "`find`", ...samplesOf(runs, "find") };
    const [faster, slower] = median(fd.samples) <= median(find.samples) ? [fd, find] : [find, fd];
    const work = "`**/*.pdf` over 1,000,000 files in 50,000 folders";
    return [
      {
        work,
        unit: "ms",
        treeline: timeAndMemoryOf(runs),
        baseline: faster,
        target: { timesFaster: 1.1 },
        chart: work,
      },
      { work: "The same", unit: "ms", treeline, baseline: slower, chart: work },
      {
        work: "Its first match",
        unit: "ms",
        treeline: samplesOf(runs, "firstMatchMs"),
        baseline: { name: "the whole search", ...treeline },
        target: { atMost: 0.05 },
      },
      {
        work: "Search, ten times the files",
        unit: "ms",
        treeline,
        baseline: { name: "100,000 files", ...samplesOf(runs, "small") },
        target: { atMost: 12 },
      },
    ];
  },
};

async function pathsFrom(commandLine: string, tree: Dataset): Promise<string[]> {
  const { lines } = await timeCommand(commandLine, { cwd: tree.path });
  return lines.map((line) => line.replace(/^\.\//, ""));
}

function search(bench: Bench, tree: Dataset, expected: string[]) {
  return bench.withTreeline([tree.path], async (server) => {
    const { ms, firstMatchMs, paths } = await timeGlob(server, "**/*.pdf");
    checkSameItems("find", paths, expected);
    return { ms, firstMatchMs, peakMb: peakMb(server) };
  });
}
