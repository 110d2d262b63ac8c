import { ApplicationTest } from '../application/application-test';
import { TEST_OPTIONS } from '../application/test-options';
import { atCaller } from '../lifecycle/call-site';
import { checkOptions } from '../lifecycle/check-options';
import { Browser } from './browser';
import { FunctionalHost, type FunctionalOptions } from './functional-host';

export type { FunctionalOptions };

/** Tests of the whole application, over HTTP. */
export class FunctionalTest extends ApplicationTest {
  /** Another visitor, with cookies of its own. */
  readonly newBrowser = (): Browser => new Browser(() => this.url);

  /** It starts each test with no cookies, unless the tests keep their data. */
  readonly browser = this.newBrowser();

  /** True under `--war` and `--base-url`, where what the server keeps in memory, such as recorded mail, is out of reach. */
  readonly usesOtherServer: boolean = (this.host as FunctionalHost).otherServer !== undefined;

  /** The address of the application, for any other client. */
  get url(): string {
    return atCaller(() => (this.host as FunctionalHost).url);
  }
}

/** Runs the application behind a real socket. Each test starts with what `BootStrap` and the listed fixtures saved. */
export function functionalTest(options: FunctionalOptions = {}): FunctionalTest {
  return atCaller(() => {
    checkOptions('functionalTest', options, [...TEST_OPTIONS, 'keepData']);

    const test = new FunctionalTest(new FunctionalHost(options));
    if (!options.keepData) beforeEach(() => test.browser.reset());
    return test;
  });
}
