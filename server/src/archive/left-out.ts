const MAX_LINES = 1000;

export const LEFT_OUT_NAME = "Not in this zip.txt";

/** What a zip lacks and why, for a note in the zip itself. */
export class LeftOut {
  readonly #lines: string[] = [];
  #count = 0;

  add(path: string, reason: string): void {
    if (++this.#count <= MAX_LINES) this.#lines.push(`${JSON.stringify(path)}: ${reason}\r\n`);
  }

  /** Undefined if nothing is lacking. */
  note(): Buffer | undefined {
    const more = this.#count - this.#lines.length;
    return this.#count === 0
      ? undefined
      : Buffer.from(this.#lines.join("") + (more > 0 ? `And ${more} more.\r\n` : ""));
  }
}
