import { zeros } from '../../columns/scratch.ts';

export const LONGEST_SHORT_TEXT = 12;
const SLOT_SIZE = 4;
const MOST_SLOT_BITS = 13;

/** For each length of text, the bits that it covers of each of three words. */
const MASKS = Int32Array.from({ length: 3 * (LONGEST_SHORT_TEXT + 1) }, (_, i) => {
  const covered = Math.floor(i / 3) - 4 * (i % 3);
  return covered >= 4 ? -1 : (1 << (8 * Math.max(0, covered))) - 1;
});

/** Remembers the codes of short texts, which it compares as three words rather than byte by byte. */
export class ShortTexts {
  /** A slot holds the words, and then the code with the length in its low four bits. */
  readonly #slots: Int32Array;
  readonly #shift: number;
  #missed = 0;

  constructor(rows: number) {
    const bits = Math.min(MOST_SLOT_BITS, 32 - Math.clz32(rows | 1));
    this.#slots = zeros(Int32Array, SLOT_SIZE << bits);
    this.#shift = 32 - bits;
  }

  /** The code of a text that is not empty, or -1, which `remember` must follow. It reads 12 bytes. */
  find(view: DataView, start: number, length: number): number {
    const slots = this.#slots;
    const a = view.getInt32(start, true) & MASKS[3 * length];
    const b = view.getInt32(start + 4, true) & MASKS[3 * length + 1];
    const c = view.getInt32(start + 8, true) & MASKS[3 * length + 2];
    const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    const slot = SLOT_SIZE * (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> this.#shift);
    const tag = slots[slot + 3];
    const differs = (slots[slot] ^ a) | (slots[slot + 1] ^ b) | (slots[slot + 2] ^ c);
    if ((differs | ((tag & 15) ^ length)) === 0) return tag >>> 4;
    slots[slot] = a;
    slots[slot + 1] = b;
    slots[slot + 2] = c;
    this.#missed = slot;
    return -1;
  }

  remember(code: number, length: number): void {
    this.#slots[this.#missed + 3] = (code << 4) | length;
  }
}
