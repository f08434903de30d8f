// What the linker has to say of a design that it accepts.

import { type Module, suppliesOf } from '../../netlist/module.js';
import { assuming, describeAssumptions } from '../../source/assumption.js';
import type { Note } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { ReadOptions } from '../reader.js';
import type { Topic } from './notes.js';

export const BLACK_BOXES: Topic = {
  severity: 'note',
  one: (cell) => `${cell} is a black box, so its pins are unconstrained`,
  many: (cells) => `${cells} are black boxes, so their pins are unconstrained`,
};

export const UNDRIVEN: Topic = {
  severity: 'warning',
  one: (net) => `nothing drives ${net}, so it is a free input`,
  many: (nets, count) => `nothing drives ${count} nets, so they are free inputs: ${nets}`,
};

export const READ_BACK: Topic = {
  severity: 'note',
  one: (pin) => `the output ${pin} has another driver, which its module does not see when it reads that output`,
  many: (pins) => `the outputs ${pins} have other drivers, which their modules do not see when they read those outputs`,
  hint: 'declare such a port inout',
  assumes: 'outputs read back',
};

export const FREE_VALUES: Topic = {
  severity: 'note',
  one: (cell) => `${cell} can give a value that this logic lacks, or leaves a net undriven, so that value is free`,
  many: (cells) => `${cells} can give a value that this logic lacks, or leave a net undriven, so that value is free`,
  hint: phrase`${option('logic', 'verilog')} has x and z`,
};

export const BY_POSITION: Topic = {
  severity: 'warning',
  one: (cell) => `${cell} is connected by position, but its library gives its pins no order`,
  many: (cells) => `${cells} are connected by position, but their library gives their pins no order`,
  hint: phrase`they are taken as listed; connect them by name, or give the vendor's Verilog models with ${option('lib')}`,
  assumes: 'pins in listed order',
};

/** The note on the top's supply ports, if it has any. */
export function supplyNote(top: Module, { readsSupplies }: ReadOptions): Note | undefined {
  const names = suppliesOf(top).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const [message] = describeAssumptions([assuming('supplies on unless given', names)]);
  return {
    severity: 'note',
    message,
    assumption: assuming(readsSupplies ? 'supplies on unless given' : 'supplies on', names),
  };
}
