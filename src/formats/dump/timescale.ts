import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';

/** Each a thousandth of the one before. */
const UNITS = ['s', 'ms', 'us', 'ns', 'ps', 'fs', 'as', 'zs'];
const NANOSECONDS = UNITS.indexOf('ns');

/** How long a dump's tick is. Times are whole ticks everywhere but in what the user types and reads. */
export class Timescale {
  /** A tick is `count` of `UNITS[unit]`. A dump that declares nothing has no unit. */
  constructor(
    readonly count = 1,
    readonly unit?: number,
  ) {}

  static parse(text: string): Timescale | undefined {
    const [, count, name] = /^([1-9]\d{0,8})(?:\.0*)?\s*([a-z]+)$/i.exec(text.trim()) ?? [];
    const unit = UNITS.indexOf(name?.toLowerCase());
    return unit < 0 ? undefined : new Timescale(Number(count), unit);
  }

  /** `1ps`. */
  get name(): string | undefined {
    return this.unit === undefined ? undefined : `${this.count}${UNITS[this.unit]}`;
  }

  /** Exactly, and in nanoseconds unless the ticks are longer: `1.5 ns`. */
  format(ticks: number): string {
    if (this.unit === undefined) return String(ticks);
    const shown = Math.min(this.unit, NANOSECONDS);
    const decimals = 3 * (this.unit - shown);
    const digits = String(BigInt(ticks) * BigInt(this.count)).padStart(decimals + 1, '0');
    const point = digits.length - decimals;
    return `${digits.slice(0, point)}${`.${digits.slice(point)}`.replace(/\.?0*$/, '')} ${UNITS[shown]}`;
  }

  /** The tick in which a time lies. */
  ticks(time: string | number): number {
    const text = String(time);
    if (/^\s*#?\d+\s*$/.test(text)) return Number(text.replace('#', ''));
    const [, whole, fraction = '', name] = /^\s*(?=\.?\d)(\d*)(?:\.(\d*))?\s*([a-zµμ]+)\s*$/i.exec(text) ?? [];
    const unit = UNITS.indexOf(name?.toLowerCase().replace(/[µμ]/, 'u'));
    if (unit < 0 || this.unit === undefined) {
      const hint =
        unit < 0
          ? "it takes a time such as 300ns or 1.5us, or a whole number of the dump's ticks"
          : 'the dump has no $timescale, so give a whole number of its ticks';
      throw new InputError({ message: phrase`${option('at')} does not take ${quoted(text)}`, hint });
    }
    const exponent = 3 * (this.unit - unit) - fraction.length;
    const [up, down] = [exponent, -exponent].map((power) => 10n ** BigInt(Math.max(0, power)));
    return Number((BigInt(whole + fraction) * up) / (down * BigInt(this.count)));
  }
}
