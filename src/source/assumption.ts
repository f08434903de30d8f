// Everything that an answer may take for granted. Readers, views and questions record an assumption by its kind and its
// subjects, which are the user's names for what it is about. It becomes a sentence only here, when it is printed.

import { listed, listedBriefly, quoted } from '../base/words.js';

type Subjects = readonly string[];

const named = (names: Subjects, conjunction = 'and', most = 6): string => listed(names.map(quoted), conjunction, most);
const supplies = (names: Subjects): string =>
  names.length === 1 ? `the supply ${quoted(names[0])} is` : `the supplies ${named(names, 'and', 12)} are`;

/** Each sentence is worded to follow "This assumes that". */
const SENTENCES = {
  // What a reader skips or approximates.
  'gates of Yosys': () => 'the gates that Yosys makes of the source are the design',
  "no external don't-cares": () => 'every input matters, whatever .exdc says',
  'no AIGER constraints': () => "the file's constraints rule out no input",
  'no assumed properties': (types) => `the cells of type ${named(types)} rule out no input`,
  'anyconst is free': () => 'an $anyconst may change from cycle to cycle',
  'cases are summed': () => 'a $pmux with several selects at 1 gives the or of their cases',
  'dropped cells do nothing': (types) => `the undefined cells of type ${named(types)} do nothing`,
  'plain DFFRSE': () => 'no pin of a DFFRSE but the first has any effect',
  'index merges choices': () => 'an unknown index gives x only where the choices differ',
  'controls act by level': () => 'asynchronous controls act for as long as they are asserted',
  'edges end controls': (cells) => `in ${named(cells)}, a clock edge that ends a set or a reset also stores`,
  'no blocking race': () => 'no blocking assignment races with a register that reads it',
  'last store wins': (variables) => `${named(variables)}, which several blocks assign, holds what was stored last`,
  'stores do not race': (variables) => `no two blocks assign ${named(variables, 'or')} at one instant`,
  'quiet notifiers': (pins) => `nothing changes ${named(pins)}`,
  'primitives start settled': (types) =>
    `nothing changes the state of ${named(types, 'or')} as its inputs first leave x`,
  'levels act with power': (types) =>
    `an open gate or a reset of ${named(types, 'or')} acts as soon as the power returns`,
  'two strengths': () => 'no supply strength meets a strong one, and no weak one a pull',
  'no strengths': () => 'drive strengths make no difference',
  'pulls act inwards': () => 'nothing outside a module reads a floating net that an input port pulls',
  'pulls yield': (pins) => `no pull or keeper decides its net through ${named(pins, 'or')}`,
  'pads not driven': (ports) => `nothing outside drives ${named(ports, 'or')}`,
  'states retained': (cells) => `every state of ${named(cells)} lasts for as long as its backup supply is on`,
  'power switches on': (cells) => `the power switches in ${named(cells)} are on`,
  'no delays': () => 'delays make no difference',
  'delayed nets copy pins': () => "the cells' delayed nets copy their pins",
  'functions as written': (cells) =>
    `undefined values pass through ${named(cells)} as through the operators of the library's functions`,
  'pins in listed order': () => 'pins that are connected by position are in the order in which the library lists them',
  'outputs read back': () => 'a module that reads its own output sees only what it drives there',
  'boxes yield': (pins) => `no black box drives a net that has another driver, as through ${named(pins, 'or')}`,

  // Power.
  'cells powered': () => 'every cell is powered',
  'undriven supplies on': () => 'a supply that nothing drives is on',
  'supplies on': (ports) => `${supplies(ports)} on`,
  'supplies on unless given': (ports) => `${supplies(ports)} on unless given a value`,

  // Time.
  'feedback settles': (signals) =>
    `the feedback through ${listed(signals, 'and', 4)} settles within a few rounds of each change`,

  'few pulses': (sources) =>
    `no clock, gate or reset pulses more than once in a cycle because of ${named(sources, 'or', 4)}`,
  'no unseen edges': (pins) => `a clock makes no edge while it floats or is driven both ways: ${named(pins, 'and', 4)}`,
  // What an X may really be.
  'stored x stays': (registers) =>
    `the undefined value that ${named(registers, 'and', 4)} stored does not cancel out, as a 0 or a 1 might`,
  'boxes give bits': (types) => `each output of a black box ${named(types, 'or')} may be 0 or 1, and is nothing else`,
  'box pins are free': (pins) => `a black box may give 0 or 1 on ${named(pins, 'and', 4)}`,
  'undriven nets are bits': (nets) => `what nothing drives is still 0 or 1: ${named(nets)}`,
  'registers free at start': ([time]) => `each register that is X when the dump begins, at ${time}, may be 0 or 1`,
  'races go one way': (registers) =>
    `the race between a divided clock and the data of ${named(registers, 'and', 4)} always goes the same way`,
  'edges take old data': (registers) =>
    `where the data of ${named(registers, 'or', 4)} changes in the timestamp of an edge, the old value is stored`,
  'no glitches': (pins) =>
    `no clock, gate or reset that gates make of several registers or clocks glitches: ${named(pins, 'and', 4)}`,
  'edges took new data': (registers) =>
    `${named(registers, 'and', 4)} stored an X that came in the very timestamp of the edge, as the dump suggests`,
  'pads left alone': (pads) => `nothing outside drives ${named(pads, 'or', 4)} while the design puts an X there`,
  'one power domain': (ports) => `nothing kept its state from before ${listed(ports.map(quoted))} came on`,
  'known values are right': (signals) =>
    `the dump is right where it has 0 or 1 on ${named(signals, 'and', 4)}, though an X came before`,
  'letter case ignored': (nets) => `the dump has ${named(nets, 'and', 4)} in another letter case`,
  'dump fits throughout': ([from, to]) =>
    `the dump fits the netlist and hides no X from ${from} to ${to}, as it does before and after`,

  // Why a fault has no test.
  'no cancelling': (faults) => `no unknowns cancel so as to give a test for ${named(faults, 'or')}`,
  'passive cells': (types) => `what reaches a library cell with no outputs does not matter: ${named(types)}`,
  'one clock each': (registers) =>
    `only the pin that is read as its clock decides when ${named(registers, 'or')} stores`,

  // How two circuits correspond.
  'inputs pair in order': (ignored) => `the inputs pair up in order without ${listed(ignored)}`,
  'boxes alike': (boxes) => `each black box is the same in both circuits: ${listedBriefly(boxes)}`,
  'boxes without effect': (boxes) =>
    `a black box with no outputs that only one circuit has does nothing: ${listedBriefly(boxes)}`,
  'only the low level': () => 'nothing reads the outputs while the clock is high',
  'clocks tick together': ([first, second]) => `the clocks tick together: ${first}, and ${second}`,
  'implicit clock': ([file, edge]) => `the implicit clock of ${file} is ${edge}`,
  'registers start alike': () => 'a register with no initial value starts in the same state in both circuits',
  'namesakes start alike': () => 'registers of one name with no initial value start in the same state',
  'initial values shared': ([file, ...registers]) =>
    `both circuits start with the initial values that only ${file} declares, for ${listedBriefly(registers)}`,
  'loops start alike': (signals) =>
    `each loop of gates starts alike in both circuits, and no race decides what it holds: ${listedBriefly(signals)}`,
  'loops are stable states': () => 'a loop of gates means its stable states, whichever of them it is in',
  'undriven nets alike': (nets) => `what nothing drives has one value in both circuits: ${named(nets)}`,
  'free values': () =>
    'an x, a z or an undriven net that reaches an output is any value, so the circuits need only allow the same ones',
} satisfies Record<string, (subjects: Subjects) => string>;

export type AssumptionKind = keyof typeof SENTENCES;

export interface Assumption {
  readonly kind: AssumptionKind;
  readonly subjects: Subjects;
}

export function assuming(kind: AssumptionKind, subjects: Subjects = []): Assumption {
  return { kind, subjects };
}

/** An assumption about some things, or none if there are no such things. */
export function assumingOf(kind: AssumptionKind, subjects: Subjects): Assumption[] {
  return subjects.length > 0 ? [{ kind, subjects }] : [];
}

/** The sentences for some assumptions, each once. */
export function describeAssumptions(assumptions: readonly Assumption[]): string[] {
  return [...new Set(assumptions.map(({ kind, subjects }) => SENTENCES[kind](subjects)))];
}
