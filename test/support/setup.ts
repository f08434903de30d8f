import fc from 'fast-check';
import { NODE_HOST } from '../../src/node/host.js';
import { setHost } from '../../src/source/host.js';

setHost(NODE_HOST);

// A fixed seed keeps runs repeatable. SEED=n explores other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1999) });
