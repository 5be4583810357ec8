/** The four 64-bit words of the state, each as its low half and then its high half. */
const state = new Int32Array(8);
const [V0, V1, V2, V3] = [0, 2, 4, 6];
/** The state at the start, under a key of zeros. */
const INITIAL = Int32Array.of(
  0x70736575,
  0x736f6d65,
  0x6e646f6d,
  0x646f7261,
  0x6e657261,
  0x6c796765,
  0x79746573,
  0x74656462,
);
const FINAL_ROUNDS = 3;

/** `a += b`, and then `b = rotateLeft(b, bits) ^ a`. */
function mix(a: number, b: number, bits: number): void {
  const low = state[b];
  const high = state[b + 1];
  const sum = (state[a] >>> 0) + (low >>> 0);
  state[a] = sum;
  state[a + 1] += high + (sum > 0xffffffff ? 1 : 0);
  state[b] = ((low << bits) | (high >>> (32 - bits))) ^ state[a];
  state[b + 1] = ((high << bits) | (low >>> (32 - bits))) ^ state[a + 1];
}

function swapHalves(word: number): void {
  const low = state[word];
  state[word] = state[word + 1];
  state[word + 1] = low;
}

function round(): void {
  mix(V0, V1, 13);
  swapHalves(V0);
  mix(V2, V3, 16);
  mix(V0, V3, 21);
  mix(V2, V1, 17);
  swapHalves(V2);
}

function absorb(low: number, high: number): void {
  state[V3] ^= low;
  state[V3 + 1] ^= high;
  round();
  state[V0] ^= low;
  state[V0 + 1] ^= high;
}

/** Up to four bytes, the lowest first. */
function wordAt(bytes: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let at = Math.min(start + 4, end) - 1; at >= start; at--) word = (word << 8) | bytes[at];
  return word;
}

/** SipHash-1-3 of bytes `[start, end)` under a key of zeros. Its halves go to `into[at]` and the place after it. */
export function sipHash(
  bytes: Uint8Array,
  start: number,
  end: number,
  into: Int32Array,
  at: number,
): void {
  state.set(INITIAL);
  let next = start;
  for (; next + 8 <= end; next += 8) absorb(wordAt(bytes, next, end), wordAt(bytes, next + 4, end));
  absorb(wordAt(bytes, next, end), wordAt(bytes, next + 4, end) | ((end - start) << 24));
  state[V2] ^= 0xff;
  for (let i = 0; i < FINAL_ROUNDS; i++) round();
  into[at] = state[V0] ^ state[V1] ^ state[V2] ^ state[V3];
  into[at + 1] = state[V0 + 1] ^ state[V1 + 1] ^ state[V2 + 1] ^ state[V3 + 1];
}
