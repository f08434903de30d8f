import { quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Site } from '../linking/definition.js';
import type { Token } from '../parsing/tokens.js';
import type { Expressions } from './expressions.js';
import type { Entry } from './scope.js';
import type { Expression, HeaderPort } from './syntax.js';

/** Adds the ports in the order of the module's header, once their declarations are known. */
export function addPorts(ports: readonly HeaderPort[], expressions: Expressions, { wiring, faults }: Site): void {
  const { scope } = expressions;
  const listed = new Set<Entry | undefined>();
  const seen = new Map<string, Token>();

  const add = ({ name, isExplicit, nets }: HeaderPort): void => {
    const twin = seen.get(name.text);
    if (twin) {
      const also = { at: twin, label: 'it is first listed here' };
      throw new InputError({
        message: `the port ${quoted(name.text)} is listed twice`,
        at: name,
        also,
        hint: 'remove one',
      });
    }
    seen.set(name.text, name);
    const inside: Expression | null | undefined = isExplicit ? nets : { kind: 'reference', name };
    if (!inside) {
      wiring.port(name.text, 'in', name, []);
      return;
    }
    const entries = namesIn(inside).map(({ text }) => scope.entries.get(text));
    for (const entry of entries) listed.add(entry);
    const direction = entries[0]?.direction;
    if (!direction || entries.some((entry) => entry?.direction !== direction)) {
      const hint = 'declare it with input, output or inout';
      throw new InputError({ message: `the port ${quoted(name.text)} has no direction`, at: name, hint });
    }
    const signals: Signal[] = expressions.target(inside).toReversed();
    const names = namesIn(inside).flatMap((net) => scope.namesOf(scope.find(net)));
    const nameOf = (signal: Signal, bit: number): string =>
      isExplicit ? (names.find((net) => wiring.net(net) === signal) as string) : names[bit];
    wiring.port(
      name.text,
      direction,
      name,
      signals.map((signal, bit) => ({ name: nameOf(signal, bit), signal })),
    );
  };

  for (const port of ports) faults.attempt(() => add(port));
  for (const entry of scope.entries.values()) {
    if (!entry.direction || listed.has(entry)) continue;
    const message = `${quoted(entry.at.text)} has a direction, but is not in the module's list of ports`;
    faults.add({ message, at: entry.at, hint: 'add it to the list, or declare it as a wire' });
  }
}

function namesIn(expression: Expression): Token[] {
  if (expression.kind === 'concatenation') return expression.parts.flatMap(namesIn);
  return expression.kind === 'reference' ? [expression.name] : [];
}
