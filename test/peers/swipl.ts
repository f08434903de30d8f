import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { run, scratch } from '../support/cli.js';

/** Text as Prolog reads it back: an integer where the module has one, and otherwise an atom, spelled by its codes. */
export function term(text: string) {
  if (/^(0|[1-9]\d*)$/.test(text)) return text;
  return `'${[...text].map((character) => `\\x${character.codePointAt(0).toString(16)}\\`).join('')}'`;
}

const DRIVER = `
:- use_module(solver).
:- use_module(library(http/json), [json_write/3]).
spelled(List, Spelled) :- is_list(List), !, maplist(spelled, List, Spelled).
spelled(Value, Spelled) :- atom_string(Value, Spelled).
main :-
    set_stream(user_output, encoding(utf8)),
    forall(query(Goal, Result),
           ( findall(Result, Goal, Results), spelled(Results, Spelled), json_write(user_output, Spelled, [width(0)]), nl )).
`;

/**
 * Exports a module with `circuit rules ARGUMENTS`, and has SWI-Prolog find every `Result` of each goal. The module
 * must load and run without a word on standard error.
 */
export async function askSwipl(argv: string[], goals: string[]) {
  const exported = await run('rules', ...argv, '--format', 'chr');
  expect(exported.code, exported.stderr).toBeLessThan(2);
  const queries = goals.map((goal) => `query((${goal}), Result).`).join('\n');
  const path = scratch({
    'solver.pl': exported.stdout,
    'driver.pl': `${DRIVER}:- style_check(-singleton).\n${queries}\n`,
  });
  const { error, status, stdout, stderr } = spawnSync(
    'swipl',
    ['-f', 'none', '-g', 'main', '-t', 'halt', path('driver.pl')],
    {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
      maxBuffer: 2 ** 28,
    },
  );
  if (error) throw new Error(`cannot run swipl, which Debian has in swi-prolog-nox: ${error.message}`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}
