import type { Query } from '../analysis/query.js';
import { queryWithDump } from '../library/dump.js';
import type { Variant } from '../library/reading.js';
import type { Invocation } from './command.js';
import { hostOf, readingOf } from './load.js';

/** The query of a command that may take its values from a dump. */
export function loadDumpedQuery(invocation: Invocation, variant?: Variant): Promise<Query> {
  return queryWithDump(readingOf(invocation), variant, invocation.args, hostOf(invocation));
}
