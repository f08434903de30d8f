import type { Command } from '../command.js';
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
import { xcheckCommand } from './xcheck.js';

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
  equivCommand,
  exportCommand,
];
