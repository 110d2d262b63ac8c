import type { Association } from '../model/properties';

/** Loading for the others has paid off when one in this many was read. */
const ONE_IN = 10;

const usages = new WeakMap<readonly object[], Map<Association, BatchUsage>>();

/**
 * Whether loading one association for a whole result pays off. In a loop that writes and then reads, each load finds
 * either that no other object needs it, or that all do again. So the others are sought ever more rarely, until what was
 * loaded for them is read.
 */
export class BatchUsage {
  /** The loads since it last paid off. */
  private loads = 0;
  private loaded = 0;
  private read = 0;

  static of(batch: readonly object[], property: Association): BatchUsage {
    let byProperty = usages.get(batch);
    if (!byProperty) usages.set(batch, (byProperty = new Map()));

    let usage = byProperty.get(property);
    if (!usage) byProperty.set(property, (usage = new BatchUsage()));
    return usage;
  }

  /** Counts a load, and says whether it should look for others. */
  beginLoad(): boolean {
    const earlier = this.loads++;
    return earlier === 0 || Number.isInteger(Math.log2(earlier));
  }

  noteLoaded(others: number): void {
    this.loaded = others;
    this.read = 0;
  }

  noteRead(): void {
    if (++this.read === Math.ceil(this.loaded / ONE_IN)) this.loads = 0;
  }
}
