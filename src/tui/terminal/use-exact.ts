import { useEffect, useRef } from 'react';
import { Deadline } from '../../base/deadline.js';
import { asOutOfMemory } from '../../base/memory.js';
import { answer, openQuestion } from '../../explorer/state/exact-search.js';
import type { State } from '../../explorer/state/state.js';
import { InputError } from '../../source/diagnostic.js';
import type { Action } from '../keys/reducer.js';

/** Keeps the search at work on whatever the screen is waiting for, and stops it once that is something else. */
export function useExact(state: State, dispatch: (action: Action) => void, onCrash: (error: Error) => void): void {
  const question = openQuestion(state);
  const { seconds } = state.workspace;
  // One search at a time: each waits until the one before it has noticed that it was stopped.
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    if (!question) return undefined;
    const stop = new AbortController();
    const { signal } = stop;
    const tell = (action: Action): void => {
      if (!signal.aborted) dispatch(action);
    };
    const onProgress = (progress: string): void =>
      tell({ type: 'exact', news: { scenario: question.scenario, progress } });
    const search = async (): Promise<void> => {
      // The screen is drawn first, since a search may begin with a long stretch of work.
      await new Promise((resolve) => setImmediate(resolve));
      if (!signal.aborted)
        tell({ type: 'exact', news: await answer(question, new Deadline({ seconds, signal, onProgress })) });
    };
    queue.current = queue.current.then(search).catch((error) => {
      const shortage = asOutOfMemory(error);
      if (shortage) tell({ type: 'out of memory', error: shortage });
      else if (error instanceof InputError) tell({ type: 'exact failed', error });
      else onCrash(error);
    });
    return () => stop.abort();
  }, [question, seconds, dispatch, onCrash]);
}
