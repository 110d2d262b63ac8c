import { expectTypeErrorsIn } from '@sangreal/test-support';
import type { TestApplication } from './test-application';

export async function expectTypeErrors(application: TestApplication, file: string): Promise<void> {
  expectTypeErrorsIn(application.root, file);
}
