const steps: (() => unknown)[] = [];

/** Runs once the current test is over, the latest first. A step that throws fails the test. */
export function onTestEnd(step: () => unknown): void {
  steps.push(step);
}

/** Runs every step, whatever the others do, and throws the failure of the one that was added first. */
export async function endTest(): Promise<void> {
  const failures: unknown[] = [];

  for (let step = steps.pop(); step; step = steps.pop()) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures.at(-1);
}
