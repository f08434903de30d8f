// Reads a schematic back from its SVG alone, as a viewer would, so the tests share no geometry with the drawing code.
import { afterAll, beforeAll } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { checkLevels } from '../../../src/deduction/levels.js';
import { readSignals } from '../../../src/formats/inputs/signals.js';
import { withElk } from '../../../src/node/elk.js';
import { coneOf } from '../../../src/render/schematic/cones.js';
import { Findings } from '../../../src/render/schematic/findings.js';
import { wholeOf } from '../../../src/render/schematic/piece.js';
import { schematic } from '../../../src/render/schematic/schematic.js';
import type { LayOut } from '../../../src/source/host.js';
import { netlistOf, queryOf } from '../../support/circuits.js';

/** A function that draws netlists, with one layout thread for the whole test file. */
export function useDrawing() {
  let layOut: LayOut;
  let release: (value: unknown) => void;
  let finished: Promise<unknown>;
  beforeAll(async () => {
    layOut = await new Promise((lend) => {
      finished = withElk(new Deadline(), (lent) => {
        lend(lent);
        return new Promise((resolve) => {
          release = resolve;
        });
      });
    });
  });
  afterAll(() => {
    release();
    return finished;
  });
  return async (source, { inputs = '', cone = [], depth = undefined, levels = 9 } = {}) => {
    const query = queryOf(typeof source === 'string' ? netlistOf(source) : source, inputs);
    const { netlist } = query.model;
    const roots = cone.flatMap((name) => readSignals(name, netlist)).map(({ signal }) => signal);
    const piece = cone.length > 0 || depth ? coneOf(netlist, roots, depth) : wholeOf(netlist);
    const findings = new Findings(await checkLevels(query, ['basic', 'compound']));
    return pictureOf(await schematic({ piece, cone, depth, levels }, findings, layOut));
  };
}

const unescaped = (text) => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
const columnsOf = (text) => [...text].reduce((sum, c) => sum + (/\p{Script=Han}/u.test(c) ? 2 : 1), 0);

export function pictureOf(svg: string) {
  const [width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg).slice(1).map(Number);
  const texts = [];
  const paths = [];
  const groups = [];
  for (const line of svg.split('\n')) {
    const attribute = (name) => new RegExp(`^<[^>]* ${name}="([^"]*)"`).exec(line)?.[1];
    const common = { style: (attribute('class') ?? '').split(' '), group: groups.at(-1) };
    if (line.startsWith('<g>')) groups.push({ tooltip: unescaped(/<title>(.*)<\/title>/.exec(line)[1]) });
    else if (line === '</g>') groups.pop();
    else if (line.startsWith('<text')) {
      const text = unescaped(/>(.*)<\/text>/.exec(line)[1]);
      const [x, y, size] = [attribute('x'), attribute('y'), attribute('font-size') ?? 12].map(Number);
      const box = { left: x, right: x + 0.602 * size * columnsOf(text), top: y - 0.8 * size, bottom: y + 0.22 * size };
      texts.push({ ...common, text, ...box });
    } else if (line.startsWith('<path')) {
      const [x, y] = attribute('transform').slice('translate('.length, -1).split(' ').map(Number);
      paths.push({ ...common, x, y, data: attribute('d') });
    }
  }
  const drawn = paths.filter(({ group }) => group);
  const wires = drawn
    .filter(({ style }) => style.includes('wire'))
    .map((wire) => ({
      tooltip: wire.group.tooltip,
      style: wire.style,
      runs: runsOf(wire),
      dots: drawn.filter(({ group, style }) => group === wire.group && style.includes('dot')).flatMap(dotsOf),
    }));
  return { svg, width, height, texts, words: texts.map(({ text }) => text), paths: drawn, wires };
}

function runsOf({ x, y, data }) {
  return [...data.matchAll(/M([-\d.]+) ([-\d.]+)([HV])([-\d.]+)/g)].map(([, a, b, way, end]) => {
    const [left, top] = [x + +a, y + +b];
    return { way, left, top, right: way === 'H' ? x + +end : left, bottom: way === 'V' ? y + +end : top };
  });
}

function dotsOf({ x, y, data }) {
  return [...data.matchAll(/M([-\d.]+) ([-\d.]+)a([\d.]+)/g)].map(([, a, b, radius]) => {
    const [left, top] = [x + +a + +radius, y + +b];
    return { left, right: left, top, bottom: top };
  });
}

function near(a, b, gap) {
  return a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom + gap && b.top < a.bottom + gap;
}

/** Everything that would mislead a reader, or hide something from one. */
export function flawsOf({ width, height, texts, wires }): string[] {
  const flaws = [];
  for (const [i, text] of texts.entries()) {
    if (text.left < 0 || text.top < 0 || text.right > width || text.bottom > height)
      flaws.push(`${text.text} is cut off`);
    for (const other of texts.slice(0, i)) if (near(text, other, 0)) flaws.push(`${text.text} overlaps ${other.text}`);
    for (const { runs, tooltip } of wires) {
      if (runs.some((run) => near(text, run, 1))) flaws.push(`${tooltip} runs through ${text.text}`);
    }
  }
  const signalOf = ({ tooltip }) => tooltip.slice(0, tooltip.lastIndexOf(': '));
  for (const wire of wires) {
    const joined = new Set(wire.runs.slice(0, 1));
    for (const run of joined) for (const other of wire.runs) if (near(run, other, 0.05)) joined.add(other);
    if (joined.size < wire.runs.length) flaws.push(`${wire.tooltip} is in pieces`);
    for (const other of wires.filter((candidate) => signalOf(candidate) !== signalOf(wire))) {
      const runsAlong = wire.runs.some((a) => other.runs.some((b) => a.way === b.way && near(a, b, 1.5)));
      if (runsAlong) flaws.push(`${wire.tooltip} runs into ${other.tooltip}`);
      if (wire.dots.some((dot) => other.runs.some((run) => near(dot, run, 3)))) {
        flaws.push(`a dot of ${wire.tooltip} is on ${other.tooltip}`);
      }
    }
  }
  return flaws;
}
