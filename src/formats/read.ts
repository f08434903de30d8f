import type { Design } from '../netlist/design.js';
import { decode } from '../source/decode.js';
import { InputError } from '../source/diagnostic.js';
import type { FileContent } from '../source/files.js';
import { readNet } from './net/read-net.js';
import type { ReadOptions } from './reader.js';

export function readDesign(file: FileContent, options: ReadOptions = {}): Design {
  const source = decode(file);
  if (!/\S/.test(source.text)) {
    throw new InputError({ message: 'this file is empty', at: source.at(0), hint: 'check that it was saved' });
  }
  return readNet(source, options);
}
