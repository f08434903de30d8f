import { quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place } from '../../source/source.js';
import type { Site } from '../linking/definition.js';
import type { Expressions } from './expressions.js';
import type { Entry } from './scope.js';
import { type Expression, type HeaderPort, namesIn } from './syntax.js';

/** Adds the ports in the order of the module's header. `defaultsOf` tells what an input gets if it is left unconnected. */
export function addPorts(
  ports: readonly HeaderPort[],
  expressions: Expressions,
  { wiring, faults }: Site,
  defaultsOf: (input: Entry) => Digit[] | undefined,
): void {
  const { scope } = expressions;
  const listed = new Set<Entry | undefined>();
  const seen = new Map<string, Place>();

  const add = ({ name, nets }: HeaderPort, position: number): void => {
    const inside: Expression | null | undefined = name && nets === undefined ? { kind: 'reference', name } : nets;
    const names = inside ? namesIn(inside) : [];
    const at = name ?? names[0] ?? wiring.builder.at;
    const text = name?.text ?? `$${position + 1}`;
    const twin = seen.get(text);
    if (twin) {
      const also = { at: twin, label: 'it is first listed here' };
      throw new InputError({ message: `the port ${quoted(text)} is listed twice`, at, also, hint: 'remove one' });
    }
    seen.set(text, at);
    if (!inside) {
      wiring.port(text, 'in', at, []);
      return;
    }
    const entries = names.map((net) => scope.entries.get(net.text));
    for (const entry of entries) listed.add(entry);
    const [first] = entries;
    if (!first?.direction || entries.some((entry) => entry?.direction !== first.direction)) {
      const hint = 'declare it with input, output or inout';
      throw new InputError({
        message: `the port ${quoted((name ?? names[0])?.text ?? text)} has no direction`,
        at,
        hint,
      });
    }
    const isWhole = inside.kind === 'reference' && !inside.select;
    const bits = isWhole
      ? scope.namesOf(first).map((bit) => ({ name: bit, signal: wiring.net(bit) }))
      : bitsIn(inside, expressions);
    const defaults = isWhole && first.direction === 'in' ? defaultsOf(first) : undefined;
    wiring.port(text, first.direction, at, bits, { isSigned: isWhole && first.isSigned, defaults });
  };

  for (const [position, port] of ports.entries()) faults.attempt(() => add(port, position));
  for (const entry of scope.entries.values()) {
    if (!entry.direction || listed.has(entry)) continue;
    const message = `${quoted(entry.at.text)} has a direction, but is not in the module's list of ports`;
    faults.add({ message, at: entry.at, hint: 'add it to the list, or declare it as a wire' });
  }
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
