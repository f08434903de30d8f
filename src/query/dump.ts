import { listed } from '../base/words.js';
import type { Query } from '../deduction/query.js';
import type { DumpOptions, RuleOptions, TimeOptions } from '../library/options.js';
import { meaningOf } from '../logic/special-gates.js';
import { sliceNames } from '../questions/x/trace/report/labels.js';
import { InputError } from '../source/diagnostic.js';
import type { Caller } from './caller.js';
import type { Variant } from './loader.js';
import { queryOn } from './query.js';
import { type Readable, Recording } from './recording.js';

/** The dump that the options name, if they name one. It is read up to `at`, or `whole`. Its user must close it. */
export async function dumpOf(
  reading: Readable,
  options: DumpOptions & RuleOptions,
  caller: Caller,
  { whole = false } = {},
): Promise<Recording | undefined> {
  if (options.vcd !== undefined) return Recording.open(reading, options.vcd, options, caller, { whole });
  const stray = (['at', 'scope'] as const).find((option) => options[option] !== undefined);
  if (!stray) return undefined;
  const message = `${caller.spell(stray)} means nothing without a dump`;
  throw new InputError({ message, hint: `name one with ${caller.spell('vcd')}` });
}

/** Like `queryOn`, and a dump gives the inputs and registers that the user has not. Over time, it gives cycle 0. */
export async function queryWithDump(
  reading: Readable,
  variant: Variant | undefined,
  options: DumpOptions & RuleOptions & TimeOptions,
  caller: Caller,
): Promise<Query> {
  const startsFromDump = options.vcd !== undefined && options.cycles !== undefined;
  const query = queryOn(reading.netlist(variant), startsFromDump ? { ...options, init: 'free' } : options, caller);
  const dump = await dumpOf(reading, options, caller);
  if (!dump) return query;
  try {
    const given = new Set(query.givens.map(({ signal }) => signal));
    const dumped = dump.givensAt(dump.at, query.model.netlist).filter(({ signal }) => !given.has(signal));
    const open = dump.unknownAt(dump.at);
    if (open.length > 0 && meaningOf(query.model.netlist.logic, 'x') === undefined) {
      const names = listed(sliceNames(open), 'and', 4);
      const message = `at ${dump.formatTime(dump.at)} the dump has X on ${names}, which may therefore have any value`;
      caller.report([
        { severity: 'note', message, hint: 'circuit trace tells where an X comes from, and whether it is real' },
      ]);
    }
    return { ...query, givens: [...query.givens, ...dumped] };
  } finally {
    dump.close();
  }
}
