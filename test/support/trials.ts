/** The share of its cases that a property test tries: a fifth in `npm test`, and all with `RUNS=1`. It may be over 1. */
const SHARE = Number(process.env.RUNS || 0.2);
if (!(SHARE > 0)) throw new Error(`RUNS must be a number above 0, not '${process.env.RUNS}'`);

/** How many random cases to try now, of the `full` number that a long run tries. */
export const trials = (full: number) => Math.ceil(full * SHARE);

export const IS_LONG_RUN = SHARE >= 1;
