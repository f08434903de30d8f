/** How many 32-bit words hold this many bits. */
export function wordsFor(bits: number): number {
  return (bits + 31) >>> 5;
}

export function hasBit(word: number, bit: number): boolean {
  return ((word >>> bit) & 1) === 1;
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest set bit. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** A bit set that holds every integer below `count`. */
export function allBelow(count: number): Int32Array {
  const words = new Int32Array(wordsFor(count)).fill(-1);
  if (count % 32 !== 0) words[words.length - 1] = (1 << count) - 1;
  return words;
}
