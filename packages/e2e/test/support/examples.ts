import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { CHECKOUT, TestApplication } from './test-application';

const IGNORED = /^[^\\/]+[\\/](node_modules|\.sangreal|db|target)$/;

/** The examples side by side in a temporary folder, as a clone has them. It returns a way to get each by name. */
export function copyExamples(): (name: string) => TestApplication {
  const [source, copy] = [path.join(CHECKOUT, 'examples'), temporaryFolder()];
  fs.cpSync(source, copy, { recursive: true, filter: (file) => !IGNORED.test(path.relative(source, file)) });

  const example = (name: string) => new TestApplication(path.join(copy, name));
  for (const name of fs.readdirSync(copy))
    example(name).edit('package.json', '"file:../.."', JSON.stringify(`file:${CHECKOUT}`));
  return example;
}
