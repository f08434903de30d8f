import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { Bit } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import type { DriveStrengths } from '../module/drives.js';
import { notStructural } from '../refusals.js';
import { type ModuleSyntax, type Process, startOf, updatesIn } from '../syntax.js';
import { execute } from './execute.js';
import { addLatches } from './latches.js';
import { addRegisters } from './registers.js';

const TASKS: NoteTopic = {
  severity: 'note',
  one: (task) => `the system task ${task} is skipped`,
  many: (tasks) => `the system tasks ${tasks} are skipped`,
};

/** Adds a module's always blocks, and then its initial values: first the `declared` ones, then the blocks'. Returns their variables. */
export function addProcesses(
  syntax: ModuleSyntax,
  declared: readonly Process[],
  expressions: Expressions,
  drives: DriveStrengths,
): Set<Signal> {
  const { faults, gates, notes } = drives.context;
  for (const task of syntax.tasks) notes.gather(TASKS, task.text, task);

  const owners = new Map<Signal, Place>();
  const add = (process: Process): void => {
    const { at, events, step } = process;
    for (const { delays } of updatesIn(step)) drives.delay(delays);
    for (const net of (events?.[0].edge ? addRegisters : addLatches)(process, expressions)) {
      const other = owners.get(net);
      owners.set(net, at);
      if (!other) continue;
      const also = { at: other, label: 'this is the other' };
      throw new InputError({ message: 'two always blocks assign one variable', at, also, hint: 'merge them' });
    }
  };
  for (const process of syntax.processes) faults.attempt(() => add(process));

  for (const { name, init } of syntax.attributed) {
    const { scope } = expressions;
    const isUsed = scope.namesOf(scope.find(name)).some((bit) => scope.wiring.builder.names.has(bit));
    const nets = isUsed ? (scope.bitsOf(name) as Signal[]) : [];
    const digits = expressions.assigned(init, nets.length) as Digit[];
    for (const [bit, net] of nets.entries()) gates.initialise(net, digits[bit]);
  }
  const initials = new Map<Signal, { digit: Digit; at: Place }>();
  for (const { at, step } of [...declared, ...syntax.initials]) {
    for (const [net, digit] of faults.attempt(() => initialValues(step, expressions)) ?? [])
      if (typeof digit === 'string') initials.set(net, { digit, at });
  }
  // A variable that nothing else assigns keeps its initial value.
  for (const [net, { digit, at }] of initials) {
    if (owners.has(net)) gates.initialise(net, digit);
    else gates.constant(digit, at, net);
  }
  return new Set(owners.keys());
}

/** A net that no branch assigns stands for itself. */
function initialValues(step: Process['step'], expressions: Expressions): Map<Signal, Bit> {
  if (updatesIn(step).length === 0) return new Map();
  const refuse = (at: Place): never => {
    throw notStructural('an initial value that is not a constant', at);
  };
  return execute<Bit>(step, expressions, {
    untouched: (net) => net,
    read: (net) => net,
    assigned: (_net, digit, _before, { value, delays }) =>
      typeof digit === 'string' && !delays ? digit : refuse(startOf(value)),
    merged: (_select, _low, _high, at) => refuse(at),
  });
}
