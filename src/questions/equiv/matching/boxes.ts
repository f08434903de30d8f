import { quoted } from '../../../base/words.js';
import { type Box, boxesOf } from '../../../netlist/black-boxes.js';
import type { NamedSignal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { instanceLabel } from '../../../netlist/origin.js';
import { assumingOf } from '../../../source/assumption.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import type { Obligations } from '../comparison.js';
import { both, fileOf, type Pair, pairByName, pairOf, type Sides, unmatched } from './pairing.js';

const DEFINE = phrase`define it with ${option('lib', { placeholder: 'FILE' })}, so that it is no black box`;

/** Boxes of one name and type give the same outputs for the same inputs, whatever they are. */
export function compareBoxes(netlists: Sides<Netlist>): Obligations {
  const { pairs, ignored } = pairBoxes(netlists);
  const pinsOf = (boxes: Sides<Box>, pins: (box: Box) => readonly NamedSignal[]): Pair[] =>
    pairByName(both((side) => pins(boxes[side]))).pairs.map((pin) => ({
      ...pairOf(pin),
      name: `${boxes[0].name}.${pin[0].name}`,
    }));
  return {
    inputs: pairs.flatMap((boxes) => pinsOf(boxes, ({ outputs }) => outputs)),
    outputs: pairs.flatMap((boxes) => {
      const meaning = `The black box ${boxes[0].name} gets different inputs`;
      return pinsOf(boxes, ({ inputs }) => inputs).map((pin) => ({ ...pin, meaning }));
    }),
    assumptions: [
      ...assumingOf(
        'boxes alike',
        pairs.map(([box]) => labelOf(box)),
      ),
      ...assumingOf('boxes without effect', ignored.map(labelOf)),
    ],
  };
}

function labelOf({ name, type }: Box): string {
  return instanceLabel({ instance: name, type });
}

/** A box that drives nothing needs no partner, since layout adds such things as diodes. With one, it is compared. */
function pairBoxes(netlists: Sides<Netlist>): { pairs: Sides<Box>[]; ignored: Box[] } {
  const boxes = both((side) => boxesOf(netlists[side]));
  const undirected = boxes.flat().find(({ isDirected }) => !isDirected);
  if (undirected) {
    throw new InputError({
      message: `nothing says which pins of the black box ${quoted(undirected.type)} are its outputs`,
      at: undirected.scope.at,
      hint: phrase`declare its ports in a file for ${option('lib')}, as in: module ${undirected.type}(input a, output y); endmodule`,
    });
  }
  const { pairs, unpaired } = pairByName(both((side) => boxes[side].map((box) => ({ name: labelOf(box), box }))));
  const lacking = both((side) => unpaired[side].filter(({ box }) => box.outputs.length > 0));
  const errors = unmatched(lacking, ['black box', 'black boxes'], netlists);
  const hint = phrase`boxes are paired by instance name and type; or ${DEFINE}`;
  if (errors.length > 0) throw new InputError(...errors.with(-1, { ...errors[errors.length - 1], hint }));
  return {
    pairs: pairs.map(([first, second]) => checkAlike([first.box, second.box], netlists)),
    ignored: unpaired.flat().flatMap(({ box }) => (box.outputs.length === 0 && box.inputs.length > 0 ? box : [])),
  };
}

function checkAlike(boxes: Sides<Box>, netlists: Sides<Netlist>): Sides<Box> {
  const [first, second] = boxes;
  const refuse = (what: string): never => {
    throw new InputError({
      message: `the black box ${quoted(first.name)} has ${what} in ${fileOf(netlists[1])}, so the two cannot be paired`,
      at: second.scope.at,
      also: { at: first.scope.at, label: 'it is here in the first circuit' },
      hint: DEFINE,
    });
  };
  for (const key of new Set([...first.parameters.keys(), ...second.parameters.keys()]))
    if (first.parameters.get(key) !== second.parameters.get(key)) refuse(`another value for its parameter ${key}`);
  for (const pins of ['inputs', 'outputs'] as const) {
    const [odd] = pairByName([first[pins], second[pins]]).unpaired.flat();
    if (odd) refuse(`its pin ${quoted(odd.name)} declared or driven otherwise`);
  }
  return boxes;
}
