// Browsers cap an element's height, so a long list scrolls a shorter spacer. An "offset" counts pixels of the whole
// list, and `scrollTop` counts pixels of the spacer. They are equal until the list outgrows the spacer.

const MAX_SPACER_PX = 8_000_000;
const OVERSCAN_PX = 240;

export interface ListSize {
  count: number;
  rowHeight: number;
  viewport: number;
}

/** From `start` up to, but not including, `end`. */
export interface RowRange {
  start: number;
  end: number;
}

export function spacerHeight({ count, rowHeight }: ListSize): number {
  return Math.min(count * rowHeight, MAX_SPACER_PX);
}

export function isScaled({ count, rowHeight }: ListSize): boolean {
  return count * rowHeight > MAX_SPACER_PX;
}

export function clampOffset(size: ListSize, offset: number): number {
  return Math.max(0, Math.min(offset, maxOffset(size)));
}

export function toOffset(size: ListSize, scrollTop: number): number {
  // A zoomed page can stop a fraction of a pixel short of the end.
  const isAtEnd = isScaled(size) && scrollTop >= MAX_SPACER_PX - size.viewport - 1;
  return isAtEnd ? maxOffset(size) : clampOffset(size, Math.round(scrollTop * scale(size)));
}

export function toScrollTop(size: ListSize, offset: number): number {
  return Math.round(clampOffset(size, offset) / scale(size));
}

/** The rows to draw: those in view and a few on each side. */
export function rowsAround({ count, rowHeight, viewport }: ListSize, offset: number): RowRange {
  return {
    start: Math.max(0, Math.floor((offset - OVERSCAN_PX) / rowHeight)),
    end: Math.min(count, Math.ceil((offset + viewport + OVERSCAN_PX) / rowHeight)),
  };
}

/** An offset that shows the whole row: this one if it does, otherwise the nearest or the one that centres the row. */
export function offsetShowing(size: ListSize, offset: number, row: number, align: "nearest" | "center"): number {
  const atTop = row * size.rowHeight;
  const atBottom = atTop + size.rowHeight - size.viewport;
  if (offset >= atBottom && offset <= atTop) return offset;
  if (align === "center") return clampOffset(size, Math.round((atTop + atBottom) / 2));
  return clampOffset(size, offset > atTop ? atTop : atBottom);
}

function maxOffset({ count, rowHeight, viewport }: ListSize): number {
  return Math.max(0, count * rowHeight - viewport);
}

function scale(size: ListSize): number {
  return isScaled(size) ? maxOffset(size) / (MAX_SPACER_PX - size.viewport) : 1;
}
