// Dead-code elimination (mark and sweep) on what our own run of Yosys wrote. That run keeps the result of every
// operator, for the sake of source lines. So it also keeps the flip-flops that Yosys makes for each variable of a clocked
// block, even for those that never outlive the block: a function's, a memory port's or a loop's.
//
// Whatever the user has named stays, used or not, and so does all that it reads.

import { memoised, remember } from '../../base/caches.js';
import { partitionPoint } from '../../base/lists.js';
import type { Source } from '../../source/source.js';
import { bitsIn, bitsOn, isHidden, type JsonObject, membersOf, objectIn, type YosysBit } from './json.js';

/** How Yosys names the variables of a call, of a memory's port, of a select, and of `for (int i …`. */
const MADE_UP = /\$func\$|\$(?:memwr|mem2reg_\w+|mem2bits|bitselwrite|lookahead|fordecl_block)\b/;
const LOOP = /\bfor\s*\(\s*([A-Za-z_][\w$]*)\s*=|\bendmodule\b/g;

/** Removes the cells that only Yosys's temporaries need. The module's places must be in the user's sources. */
export function dropTemporaries(module: JsonObject): void {
  const counters = loopVariablesOf(module);
  const [named, temporary] = [new Set<YosysBit>(), new Set<YosysBit>()];
  for (const [name, net] of membersOf(module, 'netnames')) {
    const isTemporary =
      objectIn(net, 'attributes').has('nosync') || MADE_UP.test(name) || counters.has(name.replace(/^.*\./, ''));
    if (isTemporary || !isHidden(name, net))
      for (const bit of bitsIn(net, 'bits')) (isTemporary ? temporary : named).add(bit);
  }
  for (const [, port] of membersOf(module, 'ports')) for (const bit of bitsIn(port, 'bits')) named.add(bit);

  const cells = membersOf(module, 'cells');
  const drivers = new Map<YosysBit, JsonObject[]>();
  const live = new Set<JsonObject>();
  for (const [, cell] of cells) {
    const outputs = bitsOn(cell, 'output');
    for (const bit of outputs) remember(drivers, bit, () => []).push(cell);
    const isGate = /^\$(?:_|eqx$|nex$)/.test(String(cell.get('type')));
    const isOwnRegister = objectIn(cell, 'connections').has('Q') && !outputs.every((bit) => temporary.has(bit));
    if (!isGate || isOwnRegister || outputs.some((bit) => named.has(bit))) live.add(cell);
  }
  for (const cell of live) {
    const pins = objectIn(cell, 'connections');
    for (const pin of pins.keys())
      for (const bit of bitsIn(pins, pin)) for (const driver of drivers.get(bit) ?? []) live.add(driver);
  }
  for (const [name, cell] of cells) if (!live.has(cell)) objectIn(module, 'cells').delete(name);
}

/** Yosys does not mark the variable of a loop, so it is found in the text. */
function loopVariablesOf({ at: { source, offset } }: JsonObject): Set<string | undefined> {
  const loops = loopsIn(source);
  const names = new Set<string | undefined>();
  for (let next = partitionPoint(loops.length, (index) => loops[index].index < offset); loops[next]?.[1]; next++)
    names.add(loops[next][1]);
  return names;
}

const loopsIn = memoised(({ text }: Source) => [...text.matchAll(LOOP)]);
