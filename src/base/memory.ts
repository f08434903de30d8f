/** Thrown where the work needs more memory than the process may have. More time would not help. */
export class OutOfMemoryError extends Error {
  override readonly name = 'OutOfMemoryError';

  constructor(
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }
}

export const MORE_MEMORY = 'allow more memory, if `ulimit -v` or a container limits it, or ask about less at a time';

/** An error as an `OutOfMemoryError`, if it is ours or one of V8's ways to say that an allocation failed. */
export function asOutOfMemory(error: unknown): OutOfMemoryError | undefined {
  if (error instanceof OutOfMemoryError) return error;
  const isRefusal = error instanceof Error && /allocation failed|(not|failed to) allocate/i.test(error.message);
  return isRefusal ? new OutOfMemoryError('the system has no more to give', MORE_MEMORY) : undefined;
}
