import { once } from 'node:events';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Worker } from 'node:worker_threads';
import type { Deadline } from '../base/deadline.js';
import type { LayOut } from '../source/host.js';

const THREAD = `
  import('node:worker_threads').then(async ({ parentPort, workerData }) => {
    const elk = new (await import(workerData)).default();
    parentPort.on('message', async (graph) => parentPort.postMessage(JSON.stringify(await elk.layout(graph))));
  });
`;
/** ELK recurses along a graph's paths. */
const STACK_MB = 64;
const POLL_MS = 50;

/** Loading ELK takes longer than most layouts do, so a thread whose work ended well is kept for the next drawing. */
const idle: Worker[] = [];

async function startThread(): Promise<Worker> {
  const { Worker } = await import('node:worker_threads');
  const workerData = pathToFileURL(createRequire(import.meta.url).resolve('elkjs')).href;
  return new Worker(THREAD, { eval: true, workerData, resourceLimits: { stackSizeMb: STACK_MB } });
}

/** Lends `work` the Eclipse Layout Kernel. ELK never yields, so it runs in a thread that the deadline can end. */
export async function withElk<T>(deadline: Deadline, work: (layOut: LayOut) => Promise<T>): Promise<T> {
  const thread = idle.pop() ?? (await startThread());
  let watch: NodeJS.Timeout | undefined;
  const stopped = new Promise<never>((_, reject) => {
    thread.removeAllListeners('error').on('error', reject);
    watch = setInterval(() => deadline.yieldAndCheck(() => 'laying out the drawing').catch(reject), POLL_MS);
  });
  const layOut: LayOut = async (graph) => {
    thread.postMessage(graph);
    const [answer] = await once(thread, 'message');
    return JSON.parse(answer);
  };
  try {
    const result = await Promise.race([work(layOut), stopped]);
    thread.unref();
    idle.push(thread);
    return result;
  } catch (error) {
    await thread.terminate();
    throw error;
  } finally {
    clearInterval(watch);
  }
}
