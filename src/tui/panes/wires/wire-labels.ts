import { differenceTest, narrowestDomains } from '../../../explorer/state/level-columns.js';
import { nameIn } from '../../../explorer/state/parts.js';
import { propagationOf } from '../../../explorer/state/propagation.js';
import { framesIn, type State, viewIn } from '../../../explorer/state/state.js';
import type { Signal } from '../../../netlist/module.js';
import type { Scope } from '../../../netlist/netlist.js';
import { lineWidth, type Span, toned, widthOf } from '../../../render/lines.js';
import { briefDomain } from '../brief-values.js';
import { clip, clipName } from '../fit.js';

const LONGEST_DOMAIN = 9;

/** A signal's name and domain in at most so many columns, `lag` cycles after the cursor. */
export type Labeller = (signal: Signal, scope: Scope, width: number, lag?: number) => Span[];

export function labeller(state: State): Labeller {
  const netlist = viewIn(state);
  const domains = narrowestDomains(state);
  const { given } = propagationOf(state.scenario);
  const isGain = differenceTest(state);
  const { cycles = 1, signalAt, nameAt } = framesIn(state);
  return (wired, scope, width, lag = 0) => {
    const cycle = state.cycle + lag;
    const plain = nameIn(scope, wired, netlist);
    if (cycle < 0 || cycle >= cycles) return [toned('faint', clipName(plain, width))];
    const signal = signalAt(wired, cycle);
    const alphabet = netlist.alphabets[signal];
    const name = lag === 0 ? plain : nameAt(plain, cycle);
    const text = briefDomain(domains[signal], alphabet, Math.min(LONGEST_DOMAIN, width - widthOf(name) - 1));
    const plainTone =
      given[signal] !== alphabet.full ? 'given' : domains[signal] === alphabet.full ? 'faint' : 'strong';
    const value = isGain(signal) ? toned('gain', `${text} ◀`) : toned(plainTone, text);
    return clip([clipName(name, Math.max(3, width - lineWidth(value) - 1)), ' ', value], width);
  };
}
