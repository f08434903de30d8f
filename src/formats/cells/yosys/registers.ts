import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import type { Load, Register } from '../../../netlist/register.js';
import type { CellType, YosysCell } from './cell.js';

/**
 * Yosys's word-level flip-flops and latches: all their pins, and then the controls that decide the next state, the
 * strongest last. Any other pin but the data is the clock, or a latch's gate.
 */
const WORDS: Readonly<Record<string, readonly [pins: string, controls: string]>> = {
  $ff: ['D Q', ''],
  $anyinit: ['D Q', ''],
  $dff: ['CLK D Q', ''],
  $dffe: ['CLK EN D Q', 'EN'],
  $adff: ['CLK ARST D Q', 'ARST'],
  $adffe: ['CLK ARST EN D Q', 'EN ARST'],
  $aldff: ['CLK ALOAD AD D Q', 'ALOAD'],
  $aldffe: ['CLK ALOAD AD EN D Q', 'EN ALOAD'],
  $sdff: ['CLK SRST D Q', 'SRST'],
  $sdffe: ['CLK SRST EN D Q', 'EN SRST'],
  $sdffce: ['CLK SRST EN D Q', 'SRST EN'],
  $dffsr: ['CLK SET CLR D Q', 'SET CLR'],
  $dffsre: ['CLK SET CLR EN D Q', 'EN SET CLR'],
  $dlatch: ['EN D Q', ''],
  $adlatch: ['EN ARST D Q', 'ARST'],
  $dlatchsr: ['EN SET CLR D Q', 'SET CLR'],
  $sr: ['SET CLR Q', 'SET CLR'],
};

/** The one-bit types. In a name such as `$_DFFE_PN0P_`, each letter is a pin's polarity, or the reset value `V`. */
const BITS: Readonly<Record<string, readonly [pins: string, controls: string]>> = {
  FF_: ['D Q', ''],
  DFF_C: ['D C Q', ''],
  DFF_CRV: ['D C R Q', 'R'],
  DFFE_CE: ['D C E Q', 'E'],
  DFFE_CRVE: ['D C R E Q', 'E R'],
  ALDFF_CL: ['D C L AD Q', 'L'],
  ALDFFE_CLE: ['D C L AD E Q', 'E L'],
  SDFF_CRV: ['D C R Q', 'R'],
  SDFFE_CRVE: ['D C R E Q', 'E R'],
  SDFFCE_CRVE: ['D C R E Q', 'R E'],
  DFFSR_CSR: ['C S R D Q', 'S R'],
  DFFSRE_CSRE: ['C S R E D Q', 'E S R'],
  DLATCH_E: ['E D Q', ''],
  DLATCH_ERV: ['E R D Q', 'R'],
  DLATCHSR_ESR: ['E S R D Q', 'S R'],
  SR_SR: ['S R Q', 'S R'],
};

interface Settings {
  readonly kind: Register['kind'];
  isAsynchronous(pin: string): boolean;
  isActiveHigh(pin: string): boolean;
  /** What a set or a reset loads into a bit. */
  loaded(pin: string, bit: number): Digit;
}

export function registerType(type: string): CellType | undefined {
  if (Object.hasOwn(WORDS, type)) {
    const [pins, controls] = WORDS[type];
    const settingsOf = (cell: YosysCell): Settings => ({
      kind: kindOf(type),
      isAsynchronous: (pin) => pin !== 'EN' && pin !== 'SRST',
      isActiveHigh: (pin) => cell.digit(`${pin}_POLARITY`, 0, '1') === '1',
      loaded: (pin, bit) => (pin.endsWith('RST') ? cell.digit(`${pin}_VALUE`, bit) : pin === 'SET' ? '1' : '0'),
    });
    return { pins, add: (cell) => addRegisters(cell, pins, controls, settingsOf(cell)) };
  }
  const [, family, letters = ''] = /^\$_([A-Z]+_)(?:([NP01]+)_)?$/.exec(type) ?? [];
  const key = Object.keys(BITS).find(
    (name) => name.startsWith(family) && name.length === family.length + letters.length,
  );
  if (!key) return undefined;
  const [pins, controls] = BITS[key];
  const letterFor = (pin: string): string | undefined => letters[key.slice(family.length).indexOf(pin)];
  const settings: Settings = {
    kind: kindOf(type),
    isAsynchronous: (pin) => pin !== 'E' && !family.startsWith('SDFF'),
    isActiveHigh: (pin) => letterFor(pin) === 'P',
    loaded: (pin) => (pin === 'S' || letterFor('V') === '1' ? '1' : '0'),
  };
  return { pins, add: (cell) => addRegisters(cell, pins, controls, settings, 1) };
}

function kindOf(type: string): Register['kind'] {
  return /ff|init/i.test(type) ? 'flip-flop' : 'latch';
}

function addRegisters(cell: YosysCell, pinList: string, controlList: string, settings: Settings, width?: number): void {
  const { gates, at } = cell;
  const [pins, controls] = [pinList, controlList].map((list) => list.split(' ').filter(Boolean));
  const states = cell.output('Q', width);
  const next: Signal[] = pins.includes('D') ? [...cell.input('D', states.length)] : [...states];
  const loads = states.map((): Load[] => []);
  /** What each bit's synchronous logic reads. */
  const read = next.map((data) => [data]);
  for (const pin of controls) {
    const isEnable = pin.startsWith('E');
    const isActiveHigh = settings.isActiveHigh(pin);
    const selects = cell.input(pin, pin === 'SET' || pin === 'CLR' ? states.length : 1);
    const values = pin === 'L' || pin === 'ALOAD' ? cell.input('AD', states.length) : undefined;
    for (const [bit, state] of states.entries()) {
      const signal = selects[bit] ?? selects[0];
      const value = isEnable ? state : (values?.[bit] ?? gates.constant(settings.loaded(pin, bit), at));
      const [low, high] = isActiveHigh === isEnable ? [value, next[bit]] : [next[bit], value];
      if (settings.isAsynchronous(pin)) loads[bit].push({ signal, isActiveHigh, value });
      else {
        next[bit] = gates.mux(signal, low, high, at);
        read[bit].push(signal);
      }
    }
  }
  const hasEnable = controls.some((pin) => pin.startsWith('E'));
  for (const [bit, inputs] of read.entries())
    if (inputs.length > 1) cell.markAsOneGate(hasEnable ? [...inputs, states[bit]] : inputs, next[bit]);
  const clockPin = pins.find((pin) => !['D', 'AD', 'Q', ...controls].includes(pin));
  const timing = timingOf(cell, clockPin, settings);
  for (const [bit, q] of states.entries())
    gates.register({ kind: settings.kind, d: next[bit], q, loads: loads[bit], at, ...timing });
}

/** One instant does not depend on the clock, so a file that hides its polarity is refused only where that matters. */
function timingOf(cell: YosysCell, pin: string | undefined, settings: Settings): Pick<Register, 'clock' | 'doubt'> {
  if (pin === undefined) return {};
  const signal = cell.bit(pin);
  // A one-bit type, whose pins are single letters, has the polarity in its name.
  if (pin.length === 1 || !cell.use.hidesParameters)
    return { clock: { signal, isActiveHigh: settings.isActiveHigh(pin) } };
  return { clock: { signal, isActiveHigh: true }, doubt: cell.lacking(`${pin}_POLARITY`) };
}
