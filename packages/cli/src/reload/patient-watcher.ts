import { FSWatcher } from 'chokidar';

const DELAY = 40;

/**
 * chokidar inspects every file in a folder whenever one of them is saved. With 200 controllers that takes longer than
 * the reload itself, so it is put off until the answer has gone out. It only serves to start watching what is new.
 */
export class PatientWatcher extends FSWatcher {
  private readonly listed = new Set<string>();

  override _readdirp(...args: Parameters<FSWatcher['_readdirp']>): ReturnType<FSWatcher['_readdirp']> {
    const [folder] = args;
    const entries = super._readdirp(...args);

    if (entries && this.listed.has(folder)) {
      entries.pause();
      setTimeout(() => entries.resume(), DELAY);
    }
    this.listed.add(folder);
    return entries;
  }
}
