import { median } from "../measure/samples.ts";
import type { Figure, Row } from "../scenario.ts";
import { formatFigure } from "./table.ts";

const WIDTH = 760;
const MARGIN = 20;
const BAR_START = 170;
const LONGEST_BAR = 430;
const LINE = 24;

const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --ours: #1a7f5a; --theirs: #afb8c1; }
  @media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #e6edf3; --ours: #3fb98a; --theirs: #57606a; } }
  text { font: 13px system-ui, sans-serif; fill: var(--ink, #1f2328); }
  .heading { font-weight: 600; }
  .paper { fill: var(--paper, #fff); }
  .ours { fill: var(--ours, #1a7f5a); }
  .theirs { fill: var(--theirs, #afb8c1); }`;

/** A group of bars for each chart heading that the rows name. Each group has a scale of its own. */
export function drawChart(rows: readonly Row[]): string {
  const shapes: string[] = [];
  let y = MARGIN;
  for (const heading of new Set(rows.flatMap(({ chart }) => chart ?? []))) {
    shapes.push(`<text class="heading" x="${MARGIN}" y="${y + 13}">${toText(heading)}</text>`);
    const bars = barsOf(rows.filter(({ chart }) => chart === heading));
    const largest = Math.max(...bars.map(({ value }) => value));
    for (const [index, { name, value, label }] of bars.entries()) {
      y += LINE;
      const length = Math.max(1, Math.round((LONGEST_BAR * value) / largest));
      shapes.push(
        `<text x="${BAR_START - 8}" y="${y + 13}" text-anchor="end">${toText(name)}</text>`,
        `<rect class="${index === 0 ? "ours" : "theirs"}" x="${BAR_START}" y="${y}" width="${length}" height="17"/>`,
        `<text x="${BAR_START + length + 8}" y="${y + 13}">${label}</text>`,
      );
    }
    y += LINE + MARGIN;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img">`,
    "<title>Time and peak memory of Treeline and its peers. Shorter is better.</title>",
    `<style>${STYLE}\n</style>`,
    `<rect class="paper" width="${WIDTH}" height="${y}"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}

/** Treeline's bar, from the first row, and then one for each row's baseline. */
function barsOf(rows: readonly Row[]) {
  const bar = (name: string, figure: Figure, unit: Row["unit"]) => ({
    name,
    value: median(figure.samples),
    label: formatFigure(figure, unit),
  });
  return rows.flatMap(({ unit, treeline, baseline }, index) => [
    ...(index === 0 ? [bar("Treeline", treeline, unit)] : []),
    ...(baseline ? [bar(baseline.name, baseline, unit)] : []),
  ]);
}

function toText(markdown: string): string {
  return markdown.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}
