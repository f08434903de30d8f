import { Model } from '../../src/compile/model.js';
import { propagationOf } from '../../src/explorer/state/propagation.js';
import { scenarioOf } from '../../src/explorer/state/scenario.js';
import { listingOf } from '../../src/explorer/state/state.js';
import { initialState } from '../../src/explorer/workspace.js';
import { readGivens } from '../../src/formats/inputs/givens.js';
import { readDesign } from '../../src/formats/read.js';
import { flatten } from '../../src/netlist/netlist.js';
import { decode, readFile } from '../../src/source/files.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { screenOf } from '../../src/tui/panes/screen.js';
import { circuit, measure, median } from '../measure.js';
import { agree, compare, header, section } from '../report.js';
import { largeWorkload } from '../workloads.js';

const CHANGES = 60;

/** From a key to the content of the next screen: both levels, and every pane. Only Ink's drawing is left out. */
export function explorer(corpus: string | undefined): void {
  const workload = largeWorkload(corpus);
  section(`The explorer on ${workload.name}`);
  header();
  const [fresh] = measure(7, circuit('check', ...workload.argv));

  const { top, logic } = readDesign(readFile(workload.file));
  const model = new Model(flatten(top, logic));
  const givens = readGivens([decode(readFile(workload.argv.at(-1)))], model.netlist);
  let state = initialState({ logics: [logic], open: () => ({ model }) }, scenarioOf({ model }, givens), {
    width: 160,
    height: 50,
  });
  screenOf(state);

  const press = (key: string): number => {
    const start = performance.now();
    state = reduce(state, { type: 'key', key });
    screenOf(state);
    return (performance.now() - start) / 1000;
  };
  const [cleared, set] = [[], []];
  for (const { name } of givens.filter((_, i) => i % Math.ceil(givens.length / CHANGES) === 0)) {
    state = { ...state, selected: listingOf(state).rows.findIndex((row) => row.name === name) };
    cleared.push(press('c'));
    agree(`${name} is cleared`, state.scenario.givens.length === givens.length - 1);
    set.push(press(String(workload.given.get(name))));
    agree(
      `${name} is set again`,
      state.scenario.givens.length === givens.length && !propagationOf(state.scenario).failed,
    );
  }
  compare('one value cleared', { seconds: median(cleared) }, 'a fresh check', fresh, 0.05);
  compare('one value set', { seconds: median(set) }, 'a fresh check', fresh, 0.05);
}
