import { SangrealError, type Application } from '@sangreal/core';
import { findTestDatabase, type TestDatabase } from '@sangreal/orm';
import type { Fixture } from '../data/fixture-files';
import { LoadedFixtures } from '../data/loaded-fixtures';
import { CallSite } from '../lifecycle/call-site';
import { Visitor } from '../requests/visitor';
import { assemble, loadVariables } from './assemble';
import { lockDatabase } from './database-lock';
import type { TestOptions } from './test-options';

/** Other test files may have the database first, so the wait for it is not the test's own time. */
const LONGEST_WAIT = 60 * 60 * 1000;

/** Keeps an application running for the tests of one file or `describe` block. */
export abstract class Host {
  private static open: Host | undefined;

  /** Who sends the requests of a test that uses no socket. */
  readonly visitor = new Visitor(() => this.application);

  /** The logical name of the controller under test, if there is one. */
  controllerName: string | undefined;

  protected readonly fixtures = new LoadedFixtures();
  protected running: Application | undefined;
  private readonly site = new CallSite();
  private unlock: (() => void) | undefined;
  private isReady = false;

  constructor(
    readonly name: string,
    readonly options: TestOptions,
  ) {
    if (expect.getState().currentTestName !== undefined) {
      throw new SangrealError('E_MISPLACED_CALL', `${name} cannot be called inside a test.`, {
        hint: 'Call it at the top of the file, or of a describe block.',
      });
    }

    beforeAll(() => this.blamed(() => this.begin()), LONGEST_WAIT);
    beforeEach(() => this.blamed(() => this.next()));
    afterAll(() => this.blamed(() => this.end()));
  }

  /** The host of the running test. */
  static current(user: string): Host {
    if (Host.open) return Host.open;

    throw new SangrealError('E_NO_APPLICATION', `${user} needs an application, and none is running.`, {
      hint: 'Use it in a test, with testFor, unitTest, integrationTest or functionalTest at the top of the file.',
    });
  }

  get application(): Application {
    if (this.running) return this.running;
    throw this.notRunning();
  }

  /** Puts the data back as it was when the test began. */
  async resetData(): Promise<void> {
    await this.restoreData();
    await this.loadListedFixtures();
  }

  loadFixture(fixture: string | Fixture): Promise<unknown> {
    return this.fixtures.load(this.application, fixture);
  }

  /** Runs before the first test. */
  protected abstract setUp(): Promise<void>;

  /** Runs before each test. What the last one left is cleared only now, so that the user's `afterEach` still sees it. */
  protected abstract restoreData(): Promise<void>;

  protected startTest(): Promise<void> {
    return this.resetData();
  }

  protected notRunning(): SangrealError {
    return new SangrealError('E_NO_APPLICATION', `The application of ${this.name} is not running.`, {
      hint: 'Use it in a test or in beforeEach. If it failed to start, that error says why.',
    });
  }

  protected async loadListedFixtures(): Promise<void> {
    for (const fixture of this.options.fixtures ?? []) await this.loadFixture(fixture);
  }

  protected async tearDown(): Promise<void> {
    await this.stopApplication();
  }

  protected async stopApplication(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    this.fixtures.clear();
    await running?.stop();
  }

  /** The test environment's database, whichever environment the tests run in, once no other file is using it. */
  protected async claimDatabase(standIn?: string): Promise<TestDatabase> {
    const { root, config, plugins } = this.options;
    const found = await findTestDatabase(loadVariables(this.options), (options) =>
      assemble({ root, config, plugins }, options),
    );

    // A server in another process has a file in place of a database in memory.
    const needsStandIn = standIn !== undefined && found.url === undefined;
    const database: TestDatabase = needsStandIn ? { url: standIn, dbCreate: 'create', identity: standIn } : found;

    if (database.identity !== undefined) this.unlock = await lockDatabase(database.identity);
    return database;
  }

  private async begin(): Promise<void> {
    // Domain classes would use one application's database, and the helpers the other's.
    if (Host.open) {
      throw new SangrealError(
        'E_NESTED_APPLICATION',
        `These tests already have an application, from ${Host.open.name}.`,
        {
          hint: 'Give each call a describe block of its own, side by side. Reach other beans with bean().',
        },
      );
    }

    Host.open = this;
    await this.setUp();
    this.isReady = true;
  }

  private async next(): Promise<void> {
    this.visitor.forget();
    if (this.isReady) await this.startTest();
  }

  private async end(): Promise<void> {
    try {
      await this.tearDown();
    } finally {
      if (Host.open === this) Host.open = undefined;
      this.unlock?.();
    }
  }

  private blamed(step: () => Promise<void>): Promise<void> {
    return step().catch((error: unknown) => Promise.reject(this.site.blame(error)));
  }
}
