/** A seeded stream of 32-bit words (xorshift), so that every run takes the same path. */
export function randomWords(seed = 0x2545f491): () => number {
  let state = seed | 0;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    // The product breaks the linear ties between words that a parity circuit would expose.
    return Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) ^ (state >>> 11);
  };
}
