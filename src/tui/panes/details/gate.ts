import { recent } from '../../../base/caches.js';
import { Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { counted, figure } from '../../../base/words.js';
import type { Model } from '../../../compile/model.js';
import { narrowestDomains } from '../../../explorer/state/levels.js';
import { candidateParts } from '../../../explorer/state/neighbourhood.js';
import { fullTitle, nameIn, type PartTable, tableOf, type WirePart } from '../../../explorer/state/parts.js';
import { framesIn, type State, selectedSignal, viewIn } from '../../../explorer/state/state.js';
import { has, isSubset } from '../../../logic/domain.js';
import type { Relation } from '../../../logic/relation.js';
import type { Signal } from '../../../netlist/module.js';
import { framesOf } from '../../../render/components/frames.js';
import { alignRow, toned, widthOf } from '../../../render/lines.js';
import { generateRules } from '../../../rules/generate.js';
import { formatRule, nameRule } from '../../../rules/notation.js';
import type { Rule } from '../../../rules/rule.js';
import { pageOf, type ScrollingPage } from '../content.js';
import { clipName, squeeze, wrap } from '../fit.js';
import { BETWEEN_TERMS } from './why.js';

/** The screen waits while rules are listed, and nobody scrolls through more. */
const MAX_RULES = 2000;
const MAX_SECONDS = 0.5;

/** The selected gate's table, starting with the rows that the domains still allow. */
export function tablePage(state: State, width: number): ScrollingPage {
  return aboutGate(state, width, (part, table) => {
    const { relation, pins } = table;
    const { order, survivors } = sortRows(table, narrowestDomains(state));
    const columns = columnsOf(table);
    const names = pins.map(({ signal }) => nameIn(state.scope, framesIn(state).locate(signal).signal, viewIn(state)));
    const least = columns.map(({ name, alphabet }) => Math.max(widthOf(name), ...alphabet.values.map(widthOf)));
    const natural = names.map((name, i) => Math.max(widthOf(name), least[i]));
    const widths = squeeze(natural, least, width - 2 * columns.length);
    const isNamed =
      names.some((name, i) => name !== columns[i].name) && widths.every((room, i) => room >= Math.min(natural[i], 4));
    const row = (mark: string, cells: readonly string[]): string =>
      `${mark} ${alignRow(cells, widths).join('').trimEnd()}`;
    const pinNames = columns.map(({ name }) => name);
    const signalNames = names.map((name, i) => clipName(name, widths[i]));
    return {
      subject: `${fullTitle(part)} · ${figure(survivors)} of ${counted(relation.rowCount, 'row')} left`,
      header: [toned('strong', row(' ', pinNames)), ...(isNamed ? [toned('faint', row(' ', signalNames))] : [])],
      length: order.length,
      lineAt(index) {
        const values = columns.map(({ alphabet }, column) => alphabet.values[relation.value(order[index], column)]);
        return index < survivors ? row('✓', values) : toned('faint', row(' ', values));
      },
    };
  });
}

/** The selected gate's rules, over its pins, starting with the rules whose premise holds. */
export function rulesPage(state: State, width: number): ScrollingPage {
  return aboutGate(state, width, (part, table) => {
    const rules = rulesOf(table.relation, state.scenario.model);
    if (!rules)
      return note(`${table.relation.name} has too many rules to list here; circuit rules lists them.`, width, part);
    return listRules(rules, table, part, narrowestDomains(state), width);
  });
}

const listRules = recent(
  1,
  (rules: readonly Rule[], table: PartTable, part: WirePart, domains: Int32Array, width: number): ScrollingPage => {
    const { pins } = table;
    const columns = columnsOf(table);
    const fires = ({ premise }: Rule): boolean => pins.every(({ signal }, i) => isSubset(domains[signal], premise[i]));
    const firing = rules.filter(fires);
    const lines = [...firing, ...rules.filter((rule) => !fires(rule))].flatMap((rule, i) => {
      const text = formatRule(nameRule(columns, rule));
      return wrap(i < firing.length ? `✓ ${text}` : toned('faint', `  ${text}`), width, 4, BETWEEN_TERMS);
    });
    return pageOf(lines, `${fullTitle(part)} · ${figure(firing.length)} of ${figure(rules.length)} fire`);
  },
);

/** A page about the first part that has a table or is an instance. */
function aboutGate(
  state: State,
  width: number,
  make: (part: WirePart, table: PartTable) => ScrollingPage,
): ScrollingPage {
  const parts = candidateParts(state);
  const tableFor = (part: WirePart): PartTable | string =>
    timedTable(part, selectedSignal(state), state.scenario.model, state.cycle);
  const part = parts.find((each) => each.kind === 'instance' || typeof tableFor(each) !== 'string') ?? parts.at(0);
  const table = part ? tableFor(part) : 'No gate is on this signal.';
  return typeof table === 'string' ? note(table, width, part) : make(part as WirePart, table);
}

const timedTable = recent(2, (part: WirePart, selected: Signal, model: Model, cycle: number): PartTable | string => {
  const table = tableOf(part, selected, model);
  if (typeof table === 'string') return table;
  const { signalAt } = framesOf(model.netlist);
  return { ...table, pins: table.pins.map(({ name, signal }) => ({ name, signal: signalAt(signal, cycle) })) };
});

function columnsOf({ relation, pins }: PartTable): Relation['columns'] {
  return relation.columns.map((column, i) => ({ ...column, name: pins[i].name }));
}

function note(text: string, width: number, part?: WirePart): ScrollingPage {
  return pageOf(wrap(toned('faint', text), width), part && fullTitle(part));
}

const sortRows = recent(
  1,
  ({ relation, pins }: PartTable, domains: Int32Array): { order: number[]; survivors: number } => {
    // Two pins on one signal must have the same value.
    const firsts = pins.map(({ signal }) => pins.findIndex((pin) => pin.signal === signal));
    const fits = (row: number): boolean =>
      pins.every(({ signal }, column) => {
        const value = relation.value(row, column);
        return has(domains[signal], value) && value === relation.value(row, firsts[column]);
      });
    const [left, gone]: number[][] = [[], []];
    for (let row = 0; row < relation.rowCount; row++) (fits(row) ? left : gone).push(row);
    return { order: left.concat(gone), survivors: left.length };
  },
);

const rulesOf = recent(64, (relation: Relation, { settings }: Model): Rule[] | undefined => {
  try {
    const deadline = new Deadline({ seconds: MAX_SECONDS });
    return generateRules(relation, settings.kind, { maxPremise: settings.maxPremise, maxRules: MAX_RULES, deadline });
  } catch (error) {
    rethrowUnlessTimeout(error);
    return undefined;
  }
});
