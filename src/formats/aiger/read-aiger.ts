import { groupBy } from '../../base/caches.js';
import { checkpoint } from '../../base/deadline.js';
import type { Signal } from '../../netlist/module.js';
import { assuming } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Source } from '../../source/source.js';
import { type BuildContext, flatCircuit, type ParsedFile } from '../linking/definition.js';
import { type AigerGraph, type AigerRow, parseGraph, refuseCycles, type Section } from './graph.js';

/** An and-inverter graph in ASCII form: one flat circuit, named for the file. */
export function readAiger(source: Source): ParsedFile {
  return flatCircuit(source, (context) => new GraphBuilder(parseGraph(source), context).build());
}

class GraphBuilder {
  readonly #variables = new Map<number, { signal: Signal; row: AigerRow }>();
  readonly #outputs = new Set<string>();

  constructor(
    readonly graph: AigerGraph,
    readonly context: BuildContext,
  ) {}

  build(): void {
    const { sections, ands } = this.graph;
    const { gates, notes, wiring } = this.context;
    for (const rows of [sections.i, sections.l, ands]) for (const row of rows) this.#define(row);
    refuseCycles(ands);
    const own = (row: AigerRow): Signal => this.#signal(row.literals[0], row);

    for (const [index, row] of sections.i.entries()) this.#port('i', index, '', own(row), row);
    for (const row of ands) {
      gates.apply('and', [this.#signal(row.literals[1], row), this.#signal(row.literals[2], row)], row, own(row));
      const fanins = row.literals.slice(1);
      if (fanins.some((literal) => literal % 2 === 1))
        wiring.builder.composites.push({
          inputs: fanins.map((literal) => this.#signal(literal < 2 ? literal : literal & ~1, row)),
          output: own(row),
        });
    }
    const latchNames = namesIn(sections.l.map((_, index) => this.#symbol('l', index)));
    for (const [index, row] of sections.l.entries()) {
      for (const name of latchNames[index]) this.#name(name, own(row));
      const [literal, next, initial = 0] = row.literals;
      gates.register({ kind: 'flip-flop', d: this.#signal(next, row), q: own(row), at: row });
      if (initial < 2) gates.initialise(own(row), initial === 1 ? '1' : '0');
      else if (initial !== literal) {
        const hint = `it is 0, 1, or the latch's own literal ${literal} for none`;
        throw new InputError({ message: `a latch cannot start at the literal ${initial}`, at: row, hint });
      }
    }
    for (const section of ['o', 'b', 'c', 'j', 'f'] as const) {
      for (const [index, row] of sections[section].entries()) {
        for (const [bit, literal] of row.literals.entries()) {
          this.#port(section, index, section === 'j' ? `[${bit}]` : '', this.#signal(literal, row), row);
        }
        if (section === 'o') continue;
        const message = 'properties and constraints are read as outputs, and none is imposed';
        const hint = phrase`${option('inputs')} can give them values`;
        const assumption = sections.c.length > 0 ? assuming('no AIGER constraints') : undefined;
        notes.add({ severity: 'note', message, at: row, hint, assumption });
      }
    }
    for (const row of ands) this.#name(`n${row.literals[0] / 2}`, own(row));
  }

  #define(row: AigerRow): void {
    checkpoint();
    const [literal] = row.literals;
    const earlier = this.#variables.get(literal / 2);
    if (literal < 2 || literal % 2 === 1 || earlier) {
      throw new InputError({
        message: `the literal ${literal} ${earlier ? 'is defined twice' : 'cannot be defined'}`,
        at: row,
        also: earlier && { at: earlier.row, label: 'it is first defined here' },
        hint: 'each input, latch and AND gate has an even number of its own, from 2 up',
      });
    }
    this.#variables.set(literal / 2, { signal: this.context.wiring.wire(), row });
  }

  #signal(literal: number, at: AigerRow): Signal {
    const { gates } = this.context;
    if (literal < 2) return gates.constant(literal === 1 ? '1' : '0', at);
    const variable = this.#variables.get(literal >> 1);
    if (variable) return literal % 2 === 1 ? gates.not(variable.signal, at) : variable.signal;
    const hint = `no input, latch or AND gate has the number ${literal & ~1}`;
    throw new InputError({ message: `the literal ${literal} is not defined`, at, hint });
  }

  #symbol(section: Section, index: number): string {
    return this.graph.symbols.get(`${section}${index}`) ?? `${section}${index}`;
  }

  #port(section: Section, index: number, suffix: string, signal: Signal, at: AigerRow): void {
    let name = this.#name(this.#symbol(section, index) + suffix, signal);
    // Outputs are known by their positions, so one that repeats another's symbol and literal stays.
    while (section !== 'i' && this.#outputs.has(name)) name = this.#name(`${name}$${section}${index}`, signal);
    if (section !== 'i') this.#outputs.add(name);
    this.context.wiring.port(name, section === 'i' ? 'in' : 'out', at, [{ name, signal }]);
  }

  /** Symbols need not differ, so a name that another signal has is given a suffix. */
  #name(wanted: string, signal: Signal): string {
    const { names } = this.context.wiring.builder;
    let name = wanted;
    while ((names.get(name) ?? signal) !== signal) name += `$${signal}`;
    names.set(name, signal);
    return name;
  }
}

/**
 * A symbol runs to the end of its line. But Yosys lists all of a register's names there, so each word that no other
 * latch has is a name too.
 */
function namesIn(symbols: readonly string[]): string[][] {
  const words = symbols.map((symbol) => [...new Set(symbol.split(/\s+/))]);
  const uses = groupBy(words.flat(), (word) => word);
  return symbols.map((symbol, index) => {
    const own = words[index].filter((word) => uses.get(word)?.length === 1);
    return own.length === words[index].length ? [...own, symbol] : [symbol];
  });
}
