/** A window of more steps than this takes too much memory, and too long to judge. */
export const MAX_STEPS = 100_000;
/** After others have used up a walk's steps, a signal still gets so many, until as many again are gone. */
export const SPARE_STEPS = 1000;
