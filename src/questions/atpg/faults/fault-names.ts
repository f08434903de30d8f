import { listed, listedBriefly, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { InputError } from '../../../source/diagnostic.js';
import { didYouMean } from '../../../source/near-names.js';
import type { Source } from '../../../source/source.js';
import type { Branch } from '../pins/pin-level-module.js';
import type { ScanCircuit } from '../scan-circuit.js';
import type { FaultLine } from './fault-list.js';

/** `n7`, `n7->n9.1` or `n7->_37_.A`. */
export function lineName(circuit: ScanCircuit, { signal, branch }: FaultLine): string {
  const { pinLevel } = circuit;
  return branch ? `${pinLevel.nameOf(branch.net)}->${pinName(circuit, branch)}` : pinLevel.nameOf(signal);
}

export function faultName(circuit: ScanCircuit, fault: number): string {
  return `${lineName(circuit, circuit.lines[fault >> 1])}/${fault & 1}`;
}

function pinName({ pinLevel }: ScanCircuit, { reader, pin }: Branch): string {
  return `${typeof reader === 'string' ? reader : pinLevel.nameOf(reader)}.${pin}`;
}

/** A fault, which is twice its line plus the stuck value, by its name.  A pin needs no net: `n9.1/0`, `_37_.A/0`. */
export function findFault(circuit: ScanCircuit, source: Source): number {
  const { text } = source;
  const at = source.at(0, text.length);
  const [, written, value] = /^\s*(.*?)\s*\/([01])\s*$/s.exec(text) ?? [];
  if (!value) {
    // An unquoted `n7->n9.1/0` reaches us as `n7-`.
    const hint = text.endsWith('-')
      ? "put the name in quotes, or the shell takes its '>' for a redirection"
      : "write a net and the value that it is stuck at, as n7/0, or a branch, as 'n7->n9.1/0'";
    throw new InputError({ message: `${quoted(text)} is not the name of a fault`, at, hint });
  }
  const names = circuit.lines.map((line) => lineName(circuit, line));
  const signal = names.includes(written) ? circuit.lines[names.indexOf(written)].signal : signalNamed(circuit, written);
  const line = circuit.lines.findIndex((candidate) => candidate.signal === signal);
  if (line >= 0) return 2 * line + Number(value);

  const [kind] = Object.entries(circuit.leftOut).find(([, lines]) => lines.some((out) => out.signal === signal)) ?? [];
  if (kind) {
    const message = `${quoted(written)} ${kind === 'clock' ? 'leads only to clock pins' : 'is a supply'}, so it has no faults`;
    throw new InputError({ message, at, hint: 'a scan test takes the clocks and the supplies to work' });
  }
  const spelled = (lines: readonly string[]): string[] => lines.map((name) => `${name}/${value}`);
  const branches = names.filter((name) => name.startsWith(`${written.split('->')[0]}->`));
  const hint =
    branches.length > 0
      ? `that net has ${listedBriefly(spelled(branches).map(quoted))}`
      : (didYouMean(`${written}/${value}`, spelled(names)) ??
        `some faults are ${listed(spelled(names), 'and', 4) || 'none'}`);
  throw new InputError({ message: `${circuit.pinLevel.original.top.name} has no fault ${quoted(text)}`, at, hint });
}

/** A net by any of its names; or a pin's wire, or its net where the pin is the only reader. */
function signalNamed(circuit: ScanCircuit, name: string): Signal | undefined {
  const { pinLevel, lines, leftOut } = circuit;
  const names = Names.of(pinLevel.original);
  const isCalled = (net: Signal, word: string): boolean => names.find(word) === pinLevel.originalOf(net);
  const [, netName, pin] = /^(?:(.*)->)?(.*)$/s.exec(name) as string[];
  const [, readerName = '', pinId] = /^(.*)\.([^.]*)$/s.exec(pin) ?? [];
  // A library cell may go by the net that it drives, as a gate does.
  const driven = names.find(readerName);
  const driver = [...pinLevel.nets].find(([net]) => pinLevel.originalOf(net) === driven)?.[1];
  const isReader = ({ reader, scope }: Branch): boolean =>
    typeof reader === 'string'
      ? reader === readerName || (scope === driver && !!scope.module.isLibraryCell)
      : pinLevel.originalOf(reader) === driven;
  const branch = pinLevel.branches.find(
    (one) => `${one.pin}` === pinId && isReader(one) && (netName === undefined || isCalled(one.net, netName)),
  );
  if (branch)
    return [...lines, ...leftOut.clock].some(({ signal }) => signal === branch.wire) ? branch.wire : branch.net;
  const signal = names.find(name);
  return [...pinLevel.nets.keys()].find((net) => pinLevel.originalOf(net) === signal);
}
