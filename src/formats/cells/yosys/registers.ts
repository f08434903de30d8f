import type { Signal } from '../../../netlist/module.js';
import type { Digit } from '../../linking/special-gates.js';
import type { CellType, YosysCell } from './cell.js';

/**
 * Yosys's flip-flops and latches of a word: the pins, and then those that decide the next state, the strongest last.
 * A clock or a latch's gate says only when the state changes, so it plays no part once the cell is cut.
 */
const WORDS: Readonly<Record<string, readonly [pins: string, controls: string]>> = {
  $ff: ['D Q', ''],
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

/** Those of one bit. In a name such as `$_DFFE_PN0P_`, each letter is a pin's polarity, or the reset value `V`. */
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
  isActiveHigh(pin: string): boolean;
  /** What a set or a reset loads into a bit. */
  loaded(pin: string, bit: number): Digit;
}

export function flipFlopType(type: string): CellType | undefined {
  if (Object.hasOwn(WORDS, type)) {
    const [pins, controls] = WORDS[type];
    const settingsOf = (cell: YosysCell): Settings => ({
      isActiveHigh: (pin) => cell.digit(`${pin}_POLARITY`, 0, '1') === '1',
      loaded: (pin, bit) => (pin.endsWith('RST') ? cell.digit(`${pin}_VALUE`, bit) : pin === 'SET' ? '1' : '0'),
    });
    return { pins, add: (cell) => addFlipFlops(cell, pins, controls, settingsOf(cell)) };
  }
  const [, family, letters = ''] = /^\$_([A-Z]+_)(?:([NP01]+)_)?$/.exec(type) ?? [];
  const key = Object.keys(BITS).find(
    (name) => name.startsWith(family) && name.length === family.length + letters.length,
  );
  if (!key) return undefined;
  const [pins, controls] = BITS[key];
  const letterFor = (pin: string): string | undefined => letters[key.slice(family.length).indexOf(pin)];
  const settings: Settings = {
    isActiveHigh: (pin) => letterFor(pin) === 'P',
    loaded: (pin) => (pin === 'S' || letterFor('V') === '1' ? '1' : '0'),
  };
  return { pins, add: (cell) => addFlipFlops(cell, pins, controls, settings, 1) };
}

function addFlipFlops(cell: YosysCell, pins: string, controls: string, settings: Settings, width?: number): void {
  const { gates, at } = cell;
  const states = cell.output('Q', width);
  let next: Signal[] = pins.split(' ').includes('D') ? cell.input('D', states.length) : states;
  for (const pin of controls.split(' ').filter(Boolean)) {
    const isEnable = pin.startsWith('E');
    const selects = cell.input(pin, pin === 'SET' || pin === 'CLR' ? states.length : 1);
    const loads = pin === 'L' || pin === 'ALOAD' ? cell.input('AD', states.length) : undefined;
    next = next.map((data, bit) => {
      const other = isEnable ? states[bit] : (loads?.[bit] ?? gates.constant(settings.loaded(pin, bit), at));
      const [low, high] = settings.isActiveHigh(pin) === isEnable ? [other, data] : [data, other];
      return gates.mux(selects[bit] ?? selects[0], low, high, at);
    });
  }
  for (const [bit, q] of states.entries()) cell.site.wiring.flipFlop(next[bit], q, at);
}
