import { type Conflict, Explainer } from '../../deduction/explain/explainer.js';
import type { Level } from '../../deduction/level.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { Domain } from '../../logic/domain.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { Sat } from '../../search/sat.js';
import { type Frames, framesOf, type Occurrence } from '../components/frames.js';
import { Leaves } from '../components/leaves.js';
import type { SheetPart } from './parts.js';

/** All that a drawing says of one signal. */
export interface SignalFinding {
  readonly alphabet: Alphabet;
  /** Empty on the signal where a conflict arose, and nowhere else. */
  readonly domain: Domain;
  readonly given?: Domain;
  /** The weaker levels that left more than the next one, and what each left. */
  readonly before: readonly { readonly level: Level; readonly domain: Domain }[];
}

/** The result of `check`, signal by signal. After a conflict, it is what propagation had derived until then. */
export class Findings {
  readonly netlist: Netlist;
  readonly frames: Frames;
  /** Weakest first, and none past the first that conflicts. */
  readonly levels: readonly LevelResult[];
  readonly last: LevelResult;
  /** Where propagation met a conflict. One that only search finds has no place. */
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
    let domain = given || alphabet.full;
    for (const [i, { status, domains, derivation }] of this.levels.entries()) {
      // A level that was cut short may not have caught up with the one before, and may even be at odds with it.
      const narrowed = domain & (status === 'conflict' ? derivation.engine.domains : domains)[signal] || domain;
      if (i > 0 && narrowed !== domain) before.push({ level: this.levels[i - 1].level, domain });
      domain = narrowed;
    }
    return { alphabet, given, domain, before };
  }

  /** Whether the rule that met the conflict belongs to a part, or to something that a closed instance hides. */
  blames(part: SheetPart): boolean {
    if (part.kind === 'terminal') return false;
    const hides = (scope: Scope | undefined): boolean =>
      part.kind === 'instance' && !part.inside && scope !== undefined && (scope === part.scope || hides(scope.parent));
    const isAt = (found: Occurrence | undefined): boolean =>
      part.kind === 'leaf'
        ? part.component === found?.component && part.cycle === found.cycle
        : hides(found?.component.holder);
    return (this.conflict?.steps ?? []).some(({ origin, removals }) => {
      if (origin.kind !== 'compound')
        return (origin.kind === 'cell' ? [origin.cell] : origin.cells).map(this.frames.occurrenceOf).some(isAt);
      const component = Leaves.of(this.frames.base).sealing(origin.scope);
      if (component) return isAt({ component, cycle: this.frames.locate(removals[0].signal).cycle });
      return (part.kind === 'instance' && part.scope === origin.scope) || hides(origin.scope);
    });
  }
}
