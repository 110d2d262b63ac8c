import { describeArtefact, isSubclass, SangrealError, type Application, type Class } from '@sangreal/core';
import { Domain } from '@sangreal/orm';
import { Validateable } from '@sangreal/validation';
import { TagLib } from '@sangreal/views';
import { Controller, Filters, type UrlMappings } from '@sangreal/web';
import { addArtefact } from '../application/assemble';
import { isDeclaredClass, TEST_OPTIONS, type TestOptions } from '../application/test-options';
import { atCaller } from '../lifecycle/call-site';
import { checkOptions } from '../lifecycle/check-options';
import { show } from '../lifecycle/show';
import { RequestTest } from '../requests/request-test';
import { ControllerTest } from './controller-test';
import { FiltersTest } from './filters-test';
import { ConstraintsTest, ServiceTest, TagLibTest } from './subject-tests';
import { UnitHost } from './unit-host';

/**
 * Gives each test of the file or `describe` block a new application, with an empty database in memory.
 * Call it outside the tests, and use what it returns inside them.
 */
export function testFor<T extends Controller>(controller: Class<T>, options?: TestOptions): ControllerTest<T>;
export function testFor<T extends Filters>(filters: Class<T>, options?: TestOptions): FiltersTest<T>;
export function testFor<T extends TagLib>(tagLib: Class<T>, options?: TestOptions): TagLibTest<T>;
export function testFor<T extends Validateable>(domainOrCommand: Class<T>, options?: TestOptions): ConstraintsTest<T>;
export function testFor<T extends object>(service: Class<T>, options?: TestOptions): ServiceTest<T>;
export function testFor(mappings: UrlMappings, options?: TestOptions): RequestTest;
export function testFor(subject: Class | UrlMappings, options: TestOptions = {}): RequestTest {
  return atCaller(() => {
    checkOptions('testFor', options, TEST_OPTIONS);
    if (typeof subject !== 'function') {
      throw new SangrealError('E_NOT_AN_ARTEFACT', `testFor takes a class or URL mappings, not ${show(subject)}.`, {
        hint: 'Check the import: a class is a named export, and URL mappings are a default export.',
      });
    }

    const host = new UnitHost('testFor', options, (application) => addSubject(application, subject));

    if (!isDeclaredClass(subject)) return new RequestTest(host);
    if (isSubclass(subject, Controller)) return new ControllerTest(host, subject);
    if (isSubclass(subject, Filters)) return new FiltersTest(host, subject);
    if (isSubclass(subject, TagLib)) return new TagLibTest(host, subject);
    if (isSubclass(subject, Validateable)) return new ConstraintsTest(host, subject);
    return new ServiceTest(host, subject);
  });
}

/** As `testFor`, for tests that have no one class as their subject. */
export function unitTest(options: TestOptions = {}): RequestTest {
  return atCaller(() => {
    checkOptions('unitTest', options, TEST_OPTIONS);
    return new RequestTest(new UnitHost('unitTest', options));
  });
}

function addSubject(application: Application, subject: Class | UrlMappings): void {
  const { registry } = application;

  if (isDeclaredClass(subject)) {
    const isCommand = isSubclass(subject, Validateable) && !isSubclass(subject, Domain);
    if (!isCommand) addArtefact(application, subject);
  } else if (!registry.all('urlMappings').some(({ value }) => value === subject)) {
    registry.add(describeArtefact(registry.type('urlMappings'), subject, {}));
  }
}
