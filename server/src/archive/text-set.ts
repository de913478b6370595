/** A set of strings that keeps only a 52-bit hash of each, so that a million cost 16 MB. */
export class TextSet {
  #slots = new Float64Array(16);
  #count = 0;

  /** Says whether the text was new. */
  add(text: string): boolean {
    if (!insert(this.#slots, hashOf(text))) return false;
    if (++this.#count * 2 > this.#slots.length) {
      const larger = new Float64Array(this.#slots.length * 2);
      for (const hash of this.#slots) if (hash !== 0) insert(larger, hash);
      this.#slots = larger;
    }
    return true;
  }
}

function insert(slots: Float64Array, hash: number): boolean {
  for (let at = hash % slots.length; slots[at] !== hash; at = (at + 1) % slots.length) {
    if (slots[at] !== 0) continue;
    slots[at] = hash;
    return true;
  }
  return false;
}

/** Never 0, which marks a free slot. */
function hashOf(text: string): number {
  let [low, high] = [1, 2];
  for (let at = 0; at < text.length; at++) {
    low = mix(low ^ text.charCodeAt(at), 0x9e3779b1);
    high = mix(high ^ text.charCodeAt(at), 0x85ebca77);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

function mix(value: number, multiplier: number): number {
  const product = Math.imul(value, multiplier);
  return product ^ (product >>> 15);
}
