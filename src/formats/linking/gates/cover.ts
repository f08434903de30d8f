import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { Gates } from './gates.js';

/** A sum of products. A cube has a `0`, a `1` or a `-` for each input. */
interface Cover {
  readonly inputs: readonly Signal[];
  readonly cubes: readonly string[];
  /** The cubes say where the output is 0. */
  readonly isOffSet?: boolean;
}

/** A cover as its gates are written: an `and` for each cube, and an `or` of those. */
export function addCover(gates: Gates, { inputs, cubes, isOffSet }: Cover, at: Place, output?: Signal): Signal {
  const literalsOf = (cube: string): Signal[] => {
    const literals: Signal[] = [];
    for (let i = 0; i < cube.length; i++) {
      if (cube[i] !== '-') literals.push(cube[i] === '1' ? inputs[i] : gates.not(inputs[i], at));
    }
    return literals;
  };
  if (cubes.length !== 1) {
    const products = cubes.map((cube) => gates.join('and', literalsOf(cube), at));
    return gates.apply(isOffSet ? 'nor' : 'or', products, at, output);
  }
  if (cubes[0] === '0' && !isOffSet) return gates.apply('not', inputs, at, output);
  return gates.apply(isOffSet ? 'nand' : 'and', literalsOf(cubes[0]), at, output);
}
