import { Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { recent } from '../../base/recent.js';
import { counted, figure } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import { has, isSubset } from '../../logic/domain.js';
import type { Relation } from '../../logic/relation.js';
import { alignRow, toned, widthOf } from '../../report/lines.js';
import { generateRules } from '../../rules/generate.js';
import { formatRule, nameRule } from '../../rules/notation.js';
import type { Rule } from '../../rules/rule.js';
import { domainsOf } from '../state/level-columns.js';
import { candidateParts } from '../state/neighbourhood.js';
import { nameIn, type Part } from '../state/parts.js';
import { netlistOf, type State } from '../state/state.js';
import { type Page, pageOf } from './content.js';
import { clipName, squeeze, wrap } from './fit.js';
import { BETWEEN_TERMS } from './step-lines.js';

/** The screen waits while rules are listed, and nobody scrolls through more. */
const MAX_RULES = 2000;
const MAX_SECONDS = 0.5;

/** The selected gate's table, with the rows that the domains leave first. */
export function tablePage(state: State, width: number): Page {
  return aboutGate(state, width, (part, relation) => {
    const { order, survivors } = sortRows(relation, part.pins, domainsOf(state));
    const { columns } = relation;
    const names = part.pins.map(({ signal }) => nameIn(state.scope, signal, netlistOf(state)));
    const least = columns.map(({ name, alphabet }) => Math.max(widthOf(name), ...alphabet.values.map(widthOf)));
    const natural = names.map((name, i) => Math.max(widthOf(name), least[i]));
    const widths = squeeze(natural, least, width - 2 * columns.length);
    const isNamed =
      names.some((name, i) => name !== columns[i].name) && widths.every((room, i) => room >= Math.min(natural[i], 4));
    const row = (mark: string, cells: readonly string[]): string =>
      `${mark} ${alignRow(cells, widths).join('').trimEnd()}`;
    return {
      subject: `${part.title} · ${figure(survivors)} of ${counted(relation.rowCount, 'row')} left`,
      header: [
        toned(
          'strong',
          row(
            ' ',
            columns.map(({ name }) => name),
          ),
        ),
        ...(isNamed
          ? [
              toned(
                'faint',
                row(
                  ' ',
                  names.map((name, i) => clipName(name, widths[i])),
                ),
              ),
            ]
          : []),
      ],
      length: order.length,
      lineAt(index) {
        const values = columns.map(({ alphabet }, column) => alphabet.values[relation.value(order[index], column)]);
        return index < survivors ? row('✓', values) : toned('faint', row(' ', values));
      },
    };
  });
}

/** The selected gate's rules, over its pins, with those whose premise holds first. */
export function rulesPage(state: State, width: number): Page {
  return aboutGate(state, width, (part, relation) => {
    const { model } = state.scenario;
    const rules = rulesOf(relation, model);
    if (!rules) return note(`${relation.name} has too many rules to list here; circuit rules lists them.`, width, part);
    return listRules(rules, relation, part, domainsOf(state), width);
  });
}

const listRules = recent(
  1,
  (rules: readonly Rule[], { columns }: Relation, { title, pins }: Part, domains: Int32Array, width: number): Page => {
    const fires = ({ premise }: Rule): boolean => pins.every(({ signal }, i) => isSubset(domains[signal], premise[i]));
    const firing = rules.filter(fires);
    const lines = [...firing, ...rules.filter((rule) => !fires(rule))].flatMap((rule, i) => {
      const text = formatRule(nameRule(columns, rule));
      return wrap(i < firing.length ? `✓ ${text}` : toned('faint', `  ${text}`), width, 4, BETWEEN_TERMS);
    });
    return pageOf(lines, `${title} · ${figure(firing.length)} of ${figure(rules.length)} fire`);
  },
);

function aboutGate(state: State, width: number, make: (part: Part, relation: Relation) => Page): Page {
  const { tables } = state.scenario.model.compound();
  const parts = candidateParts(state);
  for (const part of parts) {
    const relation = part.kind === 'cell' ? part.relation : part.kind !== 'flip-flop' && tables.get(part.scope.module);
    if (relation) return make(part, relation);
    if (part.kind === 'instance')
      return note(`${part.scope.module.name} has no table of its own; its gates do.`, width, part);
  }
  return note('No gate is on this signal.', width);
}

function note(text: string, width: number, part?: Part): Page {
  return pageOf(wrap(toned('faint', text), width), part?.title);
}

const sortRows = recent(
  1,
  (relation: Relation, pins: Part['pins'], domains: Int32Array): { order: number[]; survivors: number } => {
    // A signal on two pins is one column.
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
