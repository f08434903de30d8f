import { quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import type { NamedSignal, VerilogFacts } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { BuildContext } from '../../linking/definition.js';
import type { PortTraits } from '../../linking/nets/wiring.js';
import type { SourceWord, Token } from '../../parsing/tokens.js';
import type { Expressions } from '../expressions/expressions.js';
import { type Expression, type HeaderPort, namesIn } from '../syntax.js';
import type { Declared } from './scope.js';

/** Adds the ports in the header's order, and returns them. `defaultsOf` tells what an input gets if it is left unconnected. */
export function addPorts(
  ports: readonly HeaderPort[],
  expressions: Expressions,
  { wiring, faults }: BuildContext,
  defaultsOf: (input: Declared) => Digit[] | undefined,
): VerilogFacts['header'] {
  const { scope } = expressions;
  const unnamed = new Set<string>();
  /** Only for the ports that are not simply a net of their name. */
  const others = new Map<string, Place>();

  const checkNew = (text: string, at: Place): void => {
    const earlier = scope.entries.get(text)?.portAt ?? others.get(text);
    if (!earlier) return;
    const also = { at: earlier, label: 'it is first listed here' };
    throw new InputError({ message: `the port ${quoted(text)} is listed twice`, at, also, hint: 'remove one' });
  };
  const traitsOf = (entry: Declared): PortTraits | undefined => {
    const defaults = entry.direction === 'in' ? defaultsOf(entry) : undefined;
    return defaults || entry.isSigned ? { isSigned: entry.isSigned, defaults } : undefined;
  };
  const addNet = (name: Token): void => {
    checkNew(name.text, name);
    const entry = scope.entries.get(name.text);
    if (!entry?.direction) throw noDirection(name);
    entry.portAt = name;
    const bits = scope.namesOf(entry).map((bit) => ({ name: bit, signal: wiring.net(bit) }));
    wiring.port(name.text, entry.direction, name, bits, traitsOf(entry));
  };
  const inner = new Set<Declared | undefined>();
  const addOther = ({ name, nets }: HeaderPort, position: number): void => {
    const names = nets ? namesIn(nets) : [];
    const at = name ?? names[0] ?? wiring.builder.at;
    const text = name?.text ?? `$${position + 1}`;
    checkNew(text, at);
    others.set(text, at);
    if (!name) unnamed.add(text);
    if (!nets) {
      wiring.port(text, 'in', at, []);
      return;
    }
    const entries = names.map((net) => scope.entries.get(net.text));
    for (const entry of entries) inner.add(entry);
    const [first] = entries;
    if (!first?.direction || entries.some((entry) => entry?.direction !== first.direction))
      throw noDirection({ ...at, text });
    const isWhole = nets.kind === 'reference' && !nets.select;
    wiring.port(text, first.direction, at, bitsIn(nets, expressions), isWhole ? traitsOf(first) : undefined);
  };

  for (const [position, port] of ports.entries())
    faults.attempt(() => (port.name && port.nets === undefined ? addNet(port.name) : addOther(port, position)));
  for (const entry of scope.entries.values()) {
    if (!entry.direction || entry.portAt || inner.has(entry)) continue;
    const message = `${quoted(entry.at.text)} has a direction, but is not in the module's list of ports`;
    faults.add({ message, at: entry.at, hint: 'add it to the list, or declare it as a wire' });
  }
  return wiring.declaredPorts.map(({ name, bits }) => (unnamed.has(name) ? { bits } : { name, bits }));
}

function noDirection(at: SourceWord): InputError {
  const hint = 'declare it with input, output or inout';
  return new InputError({ message: `the port ${quoted(at.text)} has no direction`, at, hint });
}

/** The bits of a port that is a part of a net, or several nets, highest first. */
function bitsIn(inside: Expression, expressions: Expressions): NamedSignal[] {
  const { scope } = expressions;
  const signals = expressions.target(inside).toReversed();
  const names = new Map(
    namesIn(inside)
      .flatMap((net) => scope.namesOf(scope.find(net)))
      .map((bit) => [scope.wiring.net(bit), bit]),
  );
  return signals.map((signal) => ({ name: names.get(signal) as string, signal }));
}
