// A name is bytes. In a string, a byte that is not valid UTF-8 is the lone surrogate U+DC00 + byte.

const ESCAPE_BASE = 0xdc00;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The byte that a code point stands for, if it is an escape. */
export function escapedByte(codePoint: number): number | undefined {
  return codePoint >= ESCAPE_BASE + 0x80 && codePoint <= ESCAPE_BASE + 0xff ? codePoint - ESCAPE_BASE : undefined;
}

export function toBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(byteLength(text));
  let at = 0;
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index) ?? 0;
    const length = encodedLength(point);
    if (length === 1) {
      bytes[at++] = escapedByte(point) ?? point;
      continue;
    }
    bytes[at++] = (0xf00 >> length) | (point >> (6 * (length - 1)));
    for (let shift = 6 * (length - 2); shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((point >> shift) & 0x3f);
    if (length === 4) index++;
  }
  return bytes;
}

export function fromBytes(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = "";
  for (let at = start; at < end; ) {
    const lead = bytes[at] ?? 0;
    const length = lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const point = length > 1 && at + length <= end ? decodeSequence(bytes, at, length) : undefined;
    text += String.fromCodePoint(point ?? (lead < 0x80 ? lead : ESCAPE_BASE + lead));
    at += point === undefined ? 1 : length;
  }
  return text;
}

export function byteLength(text: string): number {
  let total = 0;
  for (let index = 0; index < text.length; index++) {
    const length = encodedLength(text.codePointAt(index) ?? 0);
    total += length;
    if (length === 4) index++;
  }
  return total;
}

/** Whether the text is valid UTF-8 throughout, with no escaped byte. */
export function isUnicode(text: string): boolean {
  return !LONE_SURROGATE.test(text);
}

/** Whether the text is the one spelling of its bytes. `"\udcc3\udca9"` is not: those bytes are spelled `"é"`. */
export function isByteExact(text: string): boolean {
  return isUnicode(text) || fromBytes(toBytes(text)) === text;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a[at] !== b[at]) return (a[at] ?? 0) - (b[at] ?? 0);
  }
  return a.length - b.length;
}

function encodedLength(point: number): number {
  if (point < 0x80 || escapedByte(point) !== undefined) return 1;
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** Undefined for a broken or overlong sequence, a surrogate, or a value beyond Unicode. */
function decodeSequence(bytes: Uint8Array, at: number, length: number): number | undefined {
  let point = (bytes[at] ?? 0) & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    const byte = bytes[next] ?? 0;
    if ((byte & 0xc0) !== 0x80) return undefined;
    point = (point << 6) | (byte & 0x3f);
  }
  const isScalar = point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  return isScalar && encodedLength(point) === length ? point : undefined;
}
