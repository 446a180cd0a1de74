/** Resolves when the process is told to stop. Repeats are ignored: Ctrl-C arrives from the terminal and again from npm. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
