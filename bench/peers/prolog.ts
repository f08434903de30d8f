import { scratchFile } from '../measure.js';
import { signalsOf } from '../workloads.js';
import { KLEENE, kleeneTables, type Peer, tableName } from './peer.js';

export const prolog: Peer = {
  name: 'SWI-Prolog',
  program: 'swipl',
  debianPackage: 'swi-prolog-nox',

  command(workload) {
    const signals = signalsOf(workload);
    const numbers = new Map(signals.map((name, i) => [name, i + 1]));
    const program = [
      ':- use_module(library(clpfd)).',
      ...[...kleeneTables(workload)].map(([name, rows]) => `rows(${name}, ${JSON.stringify(rows)}).`),
      ...workload.gates.map(
        (gate) => `gate(${tableName(gate)}, [${[...gate.inputs, gate.output].map((pin) => numbers.get(pin))}]).`,
      ),
      ...[...workload.given].map(([name, value]) => `given(${numbers.get(name)}, ${value}).`),
      'wire(All, N, X) :- arg(N, All, X).',
      'give(All, N-V) :- arg(N, All, V).',
      'post(All, Name-Rows) :- findall(P, gate(Name, P), Ps), maplist(maplist(wire(All)), Ps, Ts), tuples_in(Ts, Rows).',
      'show(X) :- fd_set(X, S), fdset_to_list(S, L), writeln(L).',
      `main :- length(Xs, ${signals.length}), All =.. [s|Xs], findall(N-V, given(N, V), Gs), maplist(give(All), Gs),`,
      '  Xs ins 0..2, findall(N-R, rows(N, R), Ts), maplist(post(All), Ts), maplist(show, Xs).',
    ];
    return ['swipl', '-g', 'main', '-t', 'halt', scratchFile('query.pl', `${program.join('\n')}\n`)];
  },

  agrees(workload, output, ours) {
    const theirs = output.trim().split('\n');
    return signalsOf(workload).every(
      (name, i) => `[${ours[name].map((value) => KLEENE.indexOf(value))}]` === theirs[i],
    );
  },
};
