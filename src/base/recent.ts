/** Remembers a pure function's last few results, by the identity of its arguments. */
export function recent<Arguments extends unknown[], Result>(
  size: number,
  make: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  let calls: { args: Arguments; result: Result }[] = [];
  return (...args) => {
    const isSame = (earlier: Arguments): boolean => earlier.every((argument, i) => argument === args[i]);
    const call = calls.find((earlier) => isSame(earlier.args)) ?? { args, result: make(...args) };
    calls = [call, ...calls.filter((other) => other !== call)].slice(0, size);
    return call.result;
  };
}
