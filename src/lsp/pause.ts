/**
 * Gives a function that asks for `work` to be done once typing pauses. Asking while the work runs
 * makes it run once more afterwards, never twice at a time.
 */
export function afterPause(work: () => Promise<void>, milliseconds: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let last = Promise.resolve();
  let isQueued = false;
  const enqueue = (): void => {
    if (isQueued) return;
    isQueued = true;
    last = last.then(() => {
      isQueued = false;
      return work();
    });
  };
  return () => {
    clearTimeout(timer);
    timer = setTimeout(enqueue, milliseconds);
  };
}
