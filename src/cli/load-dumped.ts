import type { Query } from '../deduction/query.js';
import { queryWithDump } from '../query/dump.js';
import type { Variant } from '../query/loader.js';
import type { Invocation } from './command.js';
import { callerOf, readingOf } from './load.js';

/** The query of a command that may take its values from a dump. */
export function loadDumpedQuery(invocation: Invocation, variant?: Variant): Promise<Query> {
  return queryWithDump(readingOf(invocation), variant, invocation.args, callerOf(invocation));
}
