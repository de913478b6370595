import { median } from "../measure/samples.ts";
import type { Figure, Row } from "../scenario.ts";

const HEADINGS = ["Work", "Treeline", "Compared with", "Ratio", "Target", "Met"];

/** A Markdown table, padded so that it also reads well in a terminal. */
export function formatTable(rows: readonly Row[]): string {
  const lines = [HEADINGS, ...rows.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...lines.map((cells) => cells[column]?.length ?? 0)));
  return lines
    .toSpliced(
      1,
      0,
      widths.map((width) => "-".repeat(width)),
    )
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}

/** Undefined for a row without a target. */
export function meetsTarget({ treeline, baseline, target }: Row): boolean | undefined {
  if (!target) return undefined;
  const value = median(treeline.samples) / (baseline ? median(baseline.samples) : 1);
  if ("timesFaster" in target) return 1 / value >= target.timesFaster;
  return "atMost" in target ? value <= target.atMost : value >= target.atLeast;
}

function formatQuantity(value: number, unit: Row["unit"]): string {
  return unit === "ms" && value >= 1000 ? `${formatNumber(value / 1000)} s` : `${formatNumber(value)} ${unit}`;
}

function cellsOf(row: Row): string[] {
  const { work, unit, treeline, baseline } = row;
  const isMet = meetsTarget(row);
  return [
    work,
    formatFigure(treeline, unit),
    baseline ? `${baseline.name}: ${formatFigure(baseline, unit)}` : "",
    formatRatio(row),
    formatTarget(row),
    isMet === undefined ? "" : isMet ? "yes" : "**no**",
  ];
}

export function formatFigure({ samples, peakMb }: Figure, unit: Row["unit"]): string {
  const quantity = formatQuantity(median(samples), unit);
  return peakMb === undefined ? quantity : `${quantity}, ${formatQuantity(peakMb, "MB")}`;
}

/** In the same terms as the target. */
function formatRatio({ unit, treeline, baseline, target }: Row): string {
  if (!baseline) return "";
  const ratio = median(treeline.samples) / median(baseline.samples);
  const isSpeed = target ? "timesFaster" in target : unit === "ms" && ratio < 1;
  return isSpeed ? `${formatNumber(1 / ratio)}× as fast` : formatMultiple(ratio);
}

function formatTarget({ unit, baseline, target }: Row): string {
  if (!target) return "";
  if ("timesFaster" in target) return `≥ ${target.timesFaster}× as fast`;
  const [sign, bound] = "atMost" in target ? ["≤", target.atMost] : ["≥", target.atLeast];
  return `${sign} ${baseline ? formatMultiple(bound) : formatQuantity(bound, unit)}`;
}

function formatMultiple(ratio: number): string {
  return ratio < 1 ? `${formatNumber(ratio * 100)}%` : `${formatNumber(ratio)}×`;
}

function formatNumber(value: number): string {
  return value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}
