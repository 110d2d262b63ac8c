/** A suite that needs something this machine may lack. Without it, the suite says so and is skipped; in CI it fails. */
export function describeNeeding(
  title: string,
  found: string | undefined,
  remedy: string,
  suite: (found: string) => void,
): void {
  if (found) {
    describe(title, () => suite(found));
  } else if (process.env.CI) {
    it(title, () => {
      throw new Error(`CI must run this suite: ${remedy}.`);
    });
  } else {
    process.stderr.write(`Skipped "${title}": ${remedy}.\n`);
    xit(`${title} (skipped: ${remedy})`, () => undefined);
  }
}

/** The server is shared, so a suite must give its keys a prefix of its own and never flush. */
export function describeWithRedis(title: string, suite: (url: string) => void): void {
  describeNeeding(title, process.env.TEST_REDIS_URL, 'set TEST_REDIS_URL', suite);
}
