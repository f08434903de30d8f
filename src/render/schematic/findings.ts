import { type Conflict, Explainer } from '../../deduction/explain/explainer.js';
import type { Level } from '../../deduction/level.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, isOpen } from '../../logic/domain.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { Sat } from '../../search/sat.js';
import { liesWithin } from '../components/component.js';
import { type Frames, framesOf, type Occurrence } from '../components/frames.js';
import { Leaves } from '../components/leaves.js';
import { badge, type Emphasis, type Figure, FONT, row, shortened, text } from '../picture/figure.js';
import type { SheetPart } from './sheet.js';

/** All that a drawing says of one signal. */
export interface SignalFinding {
  readonly alphabet: Alphabet;
  /** Empty on the signal where a conflict arose, and nowhere else. */
  readonly domain: Domain;
  readonly given?: Domain;
  /** Each weaker level whose domain the next level narrowed, with that domain. */
  readonly before: readonly { readonly level: Level; readonly domain: Domain }[];
}

/** The result of `check`, signal by signal. After a conflict, it is what propagation had derived until then. */
export class Findings {
  readonly netlist: Netlist;
  readonly frames: Frames;
  /** Weakest first, and none past the first that conflicts. */
  readonly levels: readonly LevelResult[];
  readonly last: LevelResult;
  /** Where propagation met a conflict. Undefined if only search finds one. */
  readonly conflict: Conflict | undefined;
  readonly #givens: ReadonlyMap<Signal, Given>;

  constructor(
    readonly result: CheckResult,
    openSat?: () => Sat,
  ) {
    const { levels } = result;
    this.netlist = result.model.netlist;
    this.frames = framesOf(this.netlist);
    this.last = levels.find(({ status }) => status === 'conflict') ?? levels[levels.length - 1];
    this.levels = levels.slice(0, levels.indexOf(this.last) + 1);
    const { derivation } = this.last;
    this.conflict = derivation.status === 'conflict' ? new Explainer(derivation, openSat).conflict() : undefined;
    this.#givens = intersectGivens(result.givens);
  }

  at(signal: Signal): SignalFinding {
    const alphabet = this.netlist.alphabets[signal];
    const given = this.#givens.get(signal)?.domain;
    if (signal === this.conflict?.signal) return { alphabet, given, domain: 0, before: [] };
    const before: { level: Level; domain: Domain }[] = [];
    let domain = given === undefined || given === 0 ? alphabet.full : given;
    for (const [i, { status, domains, derivation }] of this.levels.entries()) {
      // A level that was cut short may not have caught up with the one before, and may even be at odds with it.
      const found = (status === 'conflict' ? derivation.engine.domains : domains)[signal];
      const narrowed = (domain & found) === 0 ? domain : domain & found;
      if (i > 0 && narrowed !== domain) before.push({ level: this.levels[i - 1].level, domain });
      domain = narrowed;
    }
    return { alphabet, given, domain, before };
  }

  /** Whether the rule that met the conflict belongs to a part, or to something that a closed instance hides. */
  blames(part: SheetPart): boolean {
    if (part.kind === 'terminal') return false;
    const hides = (scope: Scope | undefined): boolean =>
      part.kind === 'instance' && !part.inside && liesWithin(scope, part.scope);
    const isAt = (found: Occurrence | undefined): boolean =>
      part.kind === 'leaf'
        ? part.component === found?.component && part.cycle === found.cycle
        : hides(found?.component.holder);
    return (this.conflict?.steps ?? []).some(({ origin, removals }) => {
      if (origin.kind !== 'compound')
        return (origin.kind === 'cell' ? [origin.cell] : origin.cells).map(this.frames.occurrenceOf).some(isAt);
      const component = Leaves.of(this.frames.base).ofScope(origin.scope);
      if (component) return isAt({ component, cycle: this.frames.locate(removals[0].signal).cycle });
      return (part.kind === 'instance' && part.scope === origin.scope) || hides(origin.scope);
    });
  }
}

/** A full domain that is longer than this says only how many values it has. */
const MAX_FULL_DOMAIN = 12;

export function emphasisOf({ domain, given, before }: SignalFinding): Emphasis {
  if (domain === 0) return 'conflict';
  if (before.length > 0) return 'gain';
  if (given !== undefined) return 'given';
  return isOpen(domain) ? 'open' : 'known';
}

/** A wire with one value is heavy, whichever value that is. */
export function wireStyle(finding: SignalFinding): string {
  return `${emphasisOf(finding)}${isOpen(finding.domain) ? '' : ' heavy'}`;
}

export function domainText(alphabet: Alphabet, domain: Domain): string {
  const spelled = alphabet.format(domain).replace(/[^{,}]+/g, (value) => shortened(value));
  const isLongAndFull = domain === alphabet.full && isOpen(domain) && spelled.length > MAX_FULL_DOMAIN;
  return isLongAndFull ? `{all ${alphabet.size}}` : spelled;
}

/** A signal's domain, and beside it what was given and what weaker levels left, where those differ from it. */
export function valueLabel(finding: SignalFinding): Figure {
  const { alphabet, domain, given, before } = finding;
  const emphasis = emphasisOf(finding);
  const earlier = before.map((weaker) => `${weaker.level} ${domainText(alphabet, weaker.domain)}`);
  if (given !== undefined && given !== domain) earlier.unshift(`given ${domainText(alphabet, given)}`);
  const aside = earlier.length > 0 ? [text(earlier.join(', '), 'faint', FONT.small)] : [];
  return row([badge(domainText(alphabet, domain), emphasis), ...aside], 5);
}
