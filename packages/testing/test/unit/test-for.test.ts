import { Domain, Inject, Plugin, Property } from 'sangreal';
import * as kit from 'sangreal/testing';
import { applyTemplate, mockDomain, testFor, unitTest } from 'sangreal/testing';
import { failureOf, hooksOf, lineOf, startFailureOf } from '../support/failures';
import { Album, Artist, OrderCommand, root, SecurityFilters, ShopTagLib, StoreService } from '../support/shop';

describe('testFor a service', () => {
  const test = testFor(StoreService, { root, fixtures: ['albums'] });

  it('finds the services that it needs', async () => {
    expect(await test.service.buy(1, 3)).toBe(30);
  });

  it('rolls back a method that throws', async () => {
    await expect(test.service.buy(1, 6)).rejects.toThrow('Sold out');
    expect((await Album.get(1)).sold).toBe(0);
  });

  it('refuses a second application for the same tests', async () => {
    expect((await startFailureOf(() => unitTest())).message).toContain('already have an application, from testFor');
    expect(await mockDomain(Artist, [{ name: 'Still running' }])).toHaveLength(1);
  });

  it('reports a bean that does not exist', () => {
    expect(() => test.bean('storeServise')).toThrow('Did you mean "storeService"?');
  });
});

describe('testFor with classes and beans of its own', () => {
  class Note extends Domain {
    @Property() text!: string;
  }
  class FreePrices {
    priceOf = () => 0;
  }
  class NoteService {
    @Inject() priceService;
    @Inject() clock;
  }
  const test = testFor(NoteService, {
    root,
    domains: [Note],
    beans: { priceService: FreePrices, clock: () => 'noon' },
  });

  it('adds them to those of the application', async () => {
    await mockDomain(Note, [{ text: 'Hello' }]);
    expect([await Note.count(), test.service.priceService.priceOf(), test.service.clock()]).toEqual([1, 0, 'noon']);
  });
});

describe('testFor a type of artefact that a plugin defines', () => {
  class JobsPlugin extends Plugin {
    artefactTypes = [{ name: 'job', folder: 'jobs', suffix: 'Job', scope: 'singleton' }];
  }
  class ReportJob {
    @Inject() storeService;
  }
  const test = testFor(ReportJob, { root, plugins: [JobsPlugin] });

  it('gives its bean', () => {
    expect(test.service.storeService).toBe(test.bean(StoreService));
  });
});

describe('testFor a tag library', () => {
  const test = testFor(ShopTagLib, { root });

  it('runs its tags in a view, or in a request', async () => {
    test.params.guest = 'Ada & Bo';
    expect(await applyTemplate('<shop:user />')).toBe('Ada &amp; Bo');

    test.session.user = 'Cy';
    expect(await test.withRequest(() => test.tagLib.user())).toBe('Cy');
    expect(() => test.tagLib.user()).toThrow('No request is being answered.');
  });
});

describe('testFor filters', () => {
  const test = testFor(SecurityFilters, { root });
  const rename = { controller: 'album', action: 'rename' };

  it('says when a filter stops the request', async () => {
    const action = jest.fn();

    expect(await test.withFilters(rename, action)).toBe(false);
    expect(test.response).toRedirectTo('/login');
    expect(action).not.toHaveBeenCalled();
  });

  it('runs after and afterView around the stand-in for the action', async () => {
    test.session.user = 'Ada';

    expect(await test.withFilters(rename, () => ({ title: 'Blue' }))).toBe(true);
    expect(test.model).toEqual({ title: 'Blue', editor: 'Ada' });
    expect(test.request.attributes).toEqual({ audited: true });
  });

  it('matches by URI, and skips the filters that do not match', async () => {
    expect(await test.withFilters({ uri: '/records/1' })).toBe(true);
    expect(test.response).toHaveHeader('X-Shelf', 'records');

    expect(await test.withFilters({ uri: '/album/rename/1' })).toBe(false);
    expect(await test.withFilters({ controller: 'other' })).toBe(true);
    expect(test.response).not.toHaveHeader('X-Shelf');
  });

  it('fails with the action, and without a target', async () => {
    await expect(test.withFilters({ uri: '/' }, () => Promise.reject(new Error('No')))).rejects.toThrow('No');
    await expect(test.withFilters({ action: 'rename' })).rejects.toThrow('needs a controller or a uri');
  });
});

describe('testFor a domain class', () => {
  const { validate } = testFor(Artist, { root });

  it('validates without saving', async () => {
    expect(await validate({ name: 'x'.repeat(21) })).toFailConstraint('name', 'maxSize');
    expect(await validate({ name: 'Wren' })).not.toFailConstraint();
    expect(await Artist.count()).toBe(0);
  });

  it('refuses a misspelt property', async () => {
    await expect(validate({ nmae: 'Wren' })).rejects.toThrow('Artist has no property "nmae". Did you mean "name"?');
  });
});

describe('testFor a command', () => {
  const { validate } = testFor(OrderCommand, { root });

  it('validates with its services', async () => {
    expect(await validate({ albumId: 1, quantity: 10 })).toFailConstraint('quantity', 'tooDear');
  });
});

describe('mistakes in a call of testFor', () => {
  it('refuses what is no class, and an unknown option', () => {
    expect(() => hooksOf(() => testFor(undefined))).toThrow('testFor takes a class or URL mappings, not undefined.');
    expect(() => hooksOf(() => testFor(Album, { domain: [] }))).toThrow('Did you mean "domains"?');
  });

  it('refuses a call inside a test', () => {
    expect(() => testFor(Album)).toThrow('testFor cannot be called inside a test.');
  });

  it('refuses a class that is no artefact, at the line of the call', async () => {
    const error = await startFailureOf(() => testFor(class Basket {}));

    expect(error.message).toMatch(/\[class Basket\] is not a kind of class.*unitTest/);
    expect(lineOf(error)).toContain('testFor(class Basket {})');
  });

  it('refuses a domain that is none, and names a missing bean', async () => {
    class LonelyService {
      @Inject() friendService;
    }

    expect((await startFailureOf(() => unitTest({ domains: [StoreService] }))).code).toBe('E_NOT_A_DOMAIN_CLASS');
    expect((await startFailureOf(() => testFor(LonelyService))).message).toContain('LonelyService.friendService asks');
  });

  it.each([
    ['addMessages', {}],
    ['applyTemplate', ''],
    ['defineBeans', {}],
    ['loadFixture', 'albums'],
    ['mapURI', '/'],
    ['mockCommandObject', OrderCommand],
    ['mockConfig', {}],
    ['mockForConstraintsTests', Album],
    ['mockLogging', undefined],
    ['mockTagLib', ShopTagLib],
    ['render', { view: '/index' }],
    ['replaceView', '/index'],
  ])('fails %s without an application', async (name, argument) => {
    expect((await failureOf(() => kit[name](argument))).message).toContain(`${name} needs an application`);
  });

  it('says where helpers work when no application runs', async () => {
    expect(() => hooksOf(() => testFor(StoreService).service)).toThrow('Use it in a test or in beforeEach.');
    expect((await failureOf(() => mockDomain(Album))).message).toContain('with testFor, unitTest');
  });
});
