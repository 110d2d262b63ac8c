import path from 'node:path';
import { watch } from 'chokidar';

// An editor's save, or a generator's run, is several events.
const QUIET_TIME = 60;

/** Reports changed files in batches, one batch at a time. Resolves, once it is watching, to what stops it. */
export async function watchSources(
  root: string,
  onChange: (files: string[]) => Promise<void>,
): Promise<() => Promise<void>> {
  const changed = new Set<string>();
  let queue = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const flush = (): void => {
    const files = [...changed];
    changed.clear();
    queue = queue.then(() => onChange(files));
  };

  const watcher = watch([path.join(root, 'app'), path.join(root, 'src')], { ignoreInitial: true });
  watcher.on('all', (_event, file) => {
    changed.add(file);
    clearTimeout(timer);
    timer = setTimeout(flush, QUIET_TIME);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));

  return async () => {
    await watcher.close();
    clearTimeout(timer);
    await queue;
  };
}
