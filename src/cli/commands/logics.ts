import { chooseLogic } from '../../formats/choose-logic.js';
import { LOGIC_NAMES } from '../../logic/built-in.js';
import { loadLogic } from '../../query/loader.js';
import { logicAnswer } from '../../render/json/logics.js';
import { type Command, EXIT } from '../command.js';
import { callerOf } from '../load.js';
import { logicsText, logicText } from '../logics-text.js';

export const logicsCommand: Command = {
  usage: 'logics [name]',
  summary: "The logics, or one logic's values and tables",
  examples: [
    ['logics', 'the built-in logics'],
    ['logics kleene', "Kleene's truth tables"],
  ],
  positionals: { name: "A logic's name, or a .net file that defines one" },
  options: ['json'],

  run(invocation) {
    const { args, out } = invocation;
    const { name } = args.positionals;
    if (name === undefined) {
      const logics = LOGIC_NAMES.map((builtIn) => chooseLogic(builtIn));
      if (args.json) out.json({ logics: logics.map(logicAnswer) });
      else out.print(logicsText(logics));
    } else {
      const logic = /\.net$|^-$/i.test(name) ? loadLogic(name, callerOf(invocation)) : chooseLogic(name);
      if (args.json) out.json(logicAnswer(logic));
      else out.print(logicText(logic));
    }
    return EXIT.done;
  },
};
