import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { isUnrolled } from '../../netlist/timeline.js';
import type { SettingAnswer } from './answers.js';

export function settingOf(netlist: Netlist): SettingAnswer {
  const assumptions = assumptionsOf(netlist);
  return {
    ...(isUnrolled(netlist) && {
      cycles: netlist.time.cycles,
      clocks: netlist.time.clocks.map((clock) => Names.of(netlist.base).address(clock)),
    }),
    ...(assumptions.length > 0 && { assumptions }),
  };
}
