import type { Signal } from '../../../netlist/module.js';
import { assuming } from '../../../source/assumption.js';
import type { Place } from '../../../source/source.js';
import type { BuildContext } from '../../linking/definition.js';
import type { Token } from '../../parsing/tokens.js';
import { isLikeVerilog, releasingGate } from '../expressions/four-values.js';
import { type Argument, startOf } from '../syntax.js';
import type { Declared } from './scope.js';

type Level = '0' | '1';

const CONFLATED = {
  severity: 'note',
  message: 'of the drive strengths, supply is read as strong, and weak as pull',
  assumption: assuming('two strengths'),
} as const;

const INWARD = {
  severity: 'note',
  message: 'the pull on an input port acts inside its module, and not on the net outside',
  assumption: assuming('pulls act inwards'),
} as const;

const UNTIMED = {
  severity: 'note',
  message: 'delays are ignored',
  assumption: assuming('no delays'),
} as const;

/** How one module's drivers reach their nets: with what strength, and when. */
export class DriveStrengths {
  /** The inputs whose pulls have been added already. */
  readonly #held = new Set<Signal>();

  constructor(
    readonly context: BuildContext,
    readonly isCell: boolean,
  ) {}

  /** The wire for a driver's output, connected to `net` with the driver's strengths. */
  through(net: Signal, strengths: readonly Token[] | null | undefined, at: Place): Signal {
    if (!strengths) return net;
    const { wiring, gates } = this.context;
    const [low, high] = (['0', '1'] as const).map((level) => this.#classOf(strengths, level, 'strong'));
    if (low === 'strong' && high === 'strong') return net;
    const output = wiring.wire();
    const lead = (value: Signal, strength: string): void => {
      if (strength === 'strong') wiring.assign(net, value, at);
      else if (strength === 'pull') wiring.pull(net, value, at);
    };
    if (low === high) lead(output, low);
    else if (isLikeVerilog(gates.logic)) {
      for (const released of ['1', '0'] as const) {
        const value = wiring.wire();
        wiring.gate(releasingGate(gates.logic, released), [output, value], at);
        lead(value, released === '1' ? low : high);
      }
    } else if (low !== 'highz' && high !== 'highz') lead(output, 'pull');
    else gates.tristate(low === 'highz' ? 'bufif1' : 'bufif0', output, output, at, net);
    return output;
  }

  /** A pull-up or a pull-down. */
  pull(net: Signal, level: Level, at: Place, strengths?: readonly Token[] | null): void {
    if (this.#held.has(net)) return;
    const { wiring, gates } = this.context;
    if (this.#classOf(strengths ?? [], level, 'pull') === 'strong') gates.constant(level, at, net);
    else wiring.pull(net, gates.constant(level, at), at);
  }

  /** From here on, an input reads as `level` while it floats. A supply input always reads as `level`. */
  holdInput(input: Declared, nets: readonly Signal[], level: Level): void {
    const { wiring, gates, notes } = this.context;
    const { at } = input;
    input.signals = nets.map((outside) => {
      if (input.net?.startsWith('supply')) return gates.constant(level, at, wiring.wire());
      if (!isLikeVerilog(gates.logic)) return outside;
      notes.add({ ...INWARD, at });
      const inside = wiring.wire();
      wiring.assign(inside, outside, at);
      this.pull(inside, level, at);
      return inside;
    });
    for (const net of input.signals) this.#held.add(net);
  }

  /** Notes that delays are ignored, since they can decide what a register stores. A cell's own delays earn no note. */
  delay(delays: readonly Argument[] | null | undefined): void {
    if (!delays || this.isCell) return;
    for (const { value } of delays) {
      const at = value && startOf(value);
      if (at && !(/^(?:number|text)$/.test(value.kind) && /^[0.]+$/.test(at.text)))
        this.context.notes.add({ ...UNTIMED, at });
    }
  }

  /** For a driver whose strengths are not read at all. */
  ignore(strengths: readonly Token[]): void {
    const assumption = assuming('no strengths');
    this.context.notes.add({ severity: 'note', message: 'drive strengths are ignored', at: strengths[0], assumption });
  }

  /** Notes that a strength which is not told apart may matter, as on a supply net that has another driver. */
  contest(at: Place): void {
    this.context.notes.add({ ...CONFLATED, at });
  }

  #classOf(strengths: readonly Token[], level: Level, usual: string): string {
    const written = strengths.find(({ text }) => text.endsWith(level));
    const name = written?.text.slice(0, -1) ?? usual;
    if (written && (name === 'supply' || name === 'weak') && isLikeVerilog(this.context.gates.logic))
      this.contest(written);
    return name === 'supply' ? 'strong' : name === 'weak' ? 'pull' : name;
  }
}
