import { type Command, EXIT } from '../command.js';
import { completionScript } from '../completion.js';
import { atpgCommand } from './atpg.js';
import { checkCommand } from './check.js';
import { drawCommand } from './draw.js';
import { equivCommand } from './equiv.js';
import { explainCommand } from './explain.js';
import { exploreCommand } from './explore.js';
import { exportCommand } from './export.js';
import { logicsCommand } from './logics.js';
import { rulesCommand } from './rules.js';
import { solveCommand } from './solve.js';
import { tableCommand } from './table.js';
import { traceCommand } from './trace.js';
import { xcheckCommand } from './xcheck.js';

const completionCommand: Command = {
  usage: 'completion',
  summary: 'A script that completes commands and options in bash and zsh',
  examples: [['completion >> ~/.bashrc', 'complete in every new shell']],
  positionals: {},
  options: [],

  run({ out }) {
    out.write(completionScript(COMMANDS));
    return EXIT.done;
  },
};

/** In the order of the help. */
export const COMMANDS: readonly Command[] = [
  checkCommand,
  explainCommand,
  exploreCommand,
  drawCommand,
  solveCommand,
  tableCommand,
  rulesCommand,
  logicsCommand,
  xcheckCommand,
  traceCommand,
  equivCommand,
  atpgCommand,
  exportCommand,
  completionCommand,
];
