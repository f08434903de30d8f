import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { levelsToOpen, wholeOf } from '../../../src/render/schematic/piece.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';

const levels = (source, wanted?) => levelsToOpen(wholeOf(netlistOf(source)), wanted);
const chain = (length) =>
  `circuit chain(w0 -> w${length}) { ${Array.from({ length }, (_, i) => `w${i + 1} = not(w${i})`).join('; ')} }\n`;

test('instances are opened while the drawing stays small, or as far as is asked', () => {
  const ripple = readFileSync('circuits/ripple.net', 'utf8');
  expect([levels(ripple), levels(ripple, 0), levels(ripple, Infinity)]).toEqual([1, 0, 2]);
  expect(levels(`${chain(3)}circuit t(a -> y) { y = chain(chain(a)) }`)).toBe(1);
});

test('a top that only wraps one instance is opened, if that fits', () => {
  expect(levels(`${chain(100)}circuit t(a -> y) { y = chain(a) }`)).toBe(1);
  expect(levels(`${chain(600)}circuit t(a -> y) { y = chain(a) }`)).toBe(0);
});

test('the limit is 500 gates', () => {
  expect(levels(chain(500))).toBe(0);
  expect(faultsOf(() => levels(chain(501)))).toMatchObject([
    {
      message: 'the drawing would have 501 gates, past the limit of 500',
      hint: 'cut a smaller piece with --cone SIGNAL and --depth N',
    },
  ]);
});

test('ports count as pins, which have a limit too', () => {
  const [{ message }] = faultsOf(() => levels('circuit t(a[1001] -> y[1001]) { y = a }'));
  expect(message).toBe('the drawing would have 2,002 pins, past the limit of 2,000');
});

test('where boxes would fit, the hint says so', () => {
  const [{ hint }] = faultsOf(() => levels(`${chain(300)}circuit t(a -> y) { y = chain(chain(a)) }`, Infinity));
  expect(hint).toContain('--expand 0');
});
