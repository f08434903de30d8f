import { remember } from '../../../base/caches.js';
import { quoted } from '../../../base/words.js';
import { builtInLogic } from '../../../logic/built-in.js';
import { type Domain, firstValue, has, isOpen, only, type Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Relation } from '../../../logic/relation.js';
import { type Given, intersectGivens } from '../../../netlist/given.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { floatingSignals, type Netlist } from '../../../netlist/netlist.js';
import { isUnrolled } from '../../../netlist/timeline.js';
import { ViewBuilder } from '../../../netlist/views/view-builder.js';
import { evaluate, outputOf } from '../../../simulation/evaluate.js';
import { withoutOptimism } from '../../../simulation/four-values.js';
import { residualOf } from '../../../simulation/residual.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';

/** What a simulator would show, and what its X stands for. */
export interface XSimulation {
  /** The netlist without its X constants, whose signals are unknown sources like any other. */
  readonly netlist: Netlist;
  readonly x: Value;
  readonly values: Uint8Array;
  /** Each source with the values that it may really have. */
  readonly realities: readonly Given[];
}

export function simulateX(original: Netlist, givens: readonly Given[]): XSimulation {
  const { logic } = original;
  const x = logic.alphabet.parse('x') ?? logic.alphabet.parse('u');
  if (x === undefined) {
    const hint = phrase`use ${option('logic', 'kleene')} or ${option('logic', 'verilog')}`;
    throw new InputError({ message: `${logic.name} has no value x or u to simulate with`, hint });
  }
  const netlist = withoutConstants(original, x);
  const { drivers, order, checks } = graphOf(netlist);
  // A simulator settles gates that share an output as it does feedback.
  const feedback = checks.filter((cell) => netlist.cells.isGate(cell));
  const stateful = new Set(feedback.map((cell) => netlist.pins.last(cell)));
  const known = intersectGivens(givens);
  for (const { name, signal } of known.values()) {
    if (drivers[signal] === SOURCE && !stateful.has(signal)) continue;
    const hint = 'give inputs and flip-flops only; check reasons from any signal';
    throw new InputError({ message: `xcheck cannot take a value for ${quoted(name)}, which a gate drives`, hint });
  }

  const values = new Uint8Array(drivers.length).fill(x);
  const realities: Given[] = [];
  // A net that floats is neither 0 nor 1, also where the logic has no z to say so.
  const floating = new Set(floatingSignals(netlist));
  const floats = (signal: Signal): boolean =>
    floating.has(isUnrolled(netlist) ? netlist.time.baseSignals[signal] : signal);
  for (let signal = 0; signal < drivers.length; signal++) {
    if (drivers[signal] !== SOURCE || stateful.has(signal)) continue;
    if (netlist.alphabets[signal] !== logic.alphabet) {
      // Another domain has no X, nor false and true, so what is given there holds as it is.
      if (known.has(signal)) realities.push(known.get(signal) as Given);
      continue;
    }
    const given = known.get(signal);
    const domain = floats(signal) && !given ? only(x) : realityOf(given?.domain, logic, x);
    if (domain !== 0 && !isOpen(domain)) values[signal] = firstValue(domain);
    realities.push({ name: given?.name ?? '', signal, domain });
  }
  // A loop starts at X, and keeps the first other value that comes round to it.
  for (let changed = true; changed; ) {
    evaluate(netlist, order, values);
    changed = false;
    for (const cell of feedback) {
      const output = netlist.pins.last(cell);
      if (values[output] !== x) continue;
      values[output] = outputOf(netlist, cell, values);
      changed ||= values[output] !== x;
    }
  }
  return { netlist, x, values, realities };
}

/** A simulator's `if` takes a net that floats or is fought over for false. A real gate may read it either way. */
export function inSilicon(netlist: Netlist): Netlist {
  const { cells, logic } = netlist;
  const { alphabet } = builtInLogic('verilog') as Logic;
  const real = (relation: Relation): Relation =>
    relation instanceof Gate && relation.alphabet === alphabet ? withoutOptimism(relation) : relation;
  if (logic.alphabet !== alphabet || cells.kinds.every((kind) => real(kind) === kind)) return netlist;
  return new ViewBuilder(netlist, undefined, real).finish();
}

/** A source really has one of the values that it is given. An X among them is 0 or 1, unless it is told which. */
function realityOf(given: Domain | undefined, { alphabet, falseValue, trueValue }: Logic, x: Value): Domain {
  const bits = only(falseValue) | only(trueValue);
  if (given === undefined || given === alphabet.full) return bits;
  const standsForBits = has(given, x) && (given & bits) === 0;
  return (given & ~only(x)) | (standsForBits ? bits : 0);
}

/** The signals whose real value the simulation does not show. */
export interface UnknownSignals {
  has(signal: Signal): boolean;
  /** Whether an input is unknown and can change a gate's output. The side that a multiplexer does not select cannot. */
  matters(input: Signal, gate: number): boolean;
}

/** `domains` hold all the values that signals may really have. */
export function unknownsOf({ netlist, values, x }: XSimulation, domains: Int32Array): UnknownSignals {
  const { cells, pins, alphabets } = netlist;
  const known = new Map<Relation, Map<string, readonly number[]>>();
  // A gate may make another value of an X, as Łukasiewicz's `implies` does, and that need not be the real one.
  const isUnknown = (signal: Signal): boolean => values[signal] === x || domains[signal] !== only(values[signal]);
  /** For each of the netlist's pins, once its gate has been looked at. */
  const pinMatters = new Uint8Array(pins.items.length);
  const isLookedAt = new Uint8Array(cells.count);
  const lookAt = (gate: number): void => {
    const shown = Array.from(pins.at(gate), (signal) =>
      isUnknown(signal) ? alphabets[signal].full : only(values[signal]),
    );
    const relation = cells.relation(gate);
    const byDomains = remember(known, relation, () => new Map<string, readonly number[]>());
    for (const pin of remember(byDomains, shown.join(), () => residualOf(relation, shown, true).inputs))
      pinMatters[pins.starts[gate] + pin] = 1;
    isLookedAt[gate] = 1;
  };
  const { starts, items } = pins;
  const matters = (input: Signal, gate: number): boolean => {
    if (!isUnknown(input)) return false;
    if (!isLookedAt[gate]) lookAt(gate);
    for (let pin = starts[gate]; pin < starts[gate + 1]; pin++)
      if (pinMatters[pin] && items[pin] === input) return true;
    return false;
  };
  return { has: isUnknown, matters };
}

function withoutConstants(netlist: Netlist, value: Value): Netlist {
  const { cells, logic } = netlist;
  const isConstant = (relation: Relation): boolean =>
    relation instanceof Gate &&
    relation.inputCount === 0 &&
    relation.alphabet === logic.alphabet &&
    relation.value(0, 0) === value;
  if (!cells.kinds.some(isConstant)) return netlist;
  return new ViewBuilder(netlist, (cell) => !isConstant(cells.relation(cell))).finish();
}
