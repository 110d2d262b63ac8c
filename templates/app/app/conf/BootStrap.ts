export class BootStrap {
  /** Runs once at start, before the first request. */
  async init(): Promise<void> {}

  /** Runs at shutdown. */
  async destroy(): Promise<void> {}
}
