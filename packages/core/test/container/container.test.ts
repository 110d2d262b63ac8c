import { Inject } from '../../src';
import { Container } from '../../src/container/container';

class Ping {
  @Inject() pong!: any;
}
class Pong {
  @Inject() ping!: any;
}

let beans: Container;
beforeEach(() => {
  beans = new Container();
});

describe('the container', () => {
  it('wires singletons that need each other', () => {
    beans.add('ping', Ping);
    beans.add('pong', Pong);

    expect(beans.get<Ping>('ping').pong.ping).toBe(beans.get('ping'));
  });

  it('wires a prototype and a singleton that need each other', () => {
    beans.add('ping', Ping, { scope: 'prototype' });
    beans.add('pong', Pong);

    const ping = beans.get<Ping>('ping');
    expect(ping.pong).toBe(beans.get('pong'));
    expect(ping.pong.ping).toBeInstanceOf(Ping);
    expect(ping.pong.ping).not.toBe(ping);
  });

  it('names the circle when prototypes need each other', () => {
    beans.add('ping', Ping, { scope: 'prototype' });
    beans.add('pong', Pong, { scope: 'prototype' });

    expect(() => beans.get('ping')).toThrow('These beans need each other: ping -> pong -> ping.');
  });

  it('injects by another name, inherited fields, and optional beans', () => {
    class Child extends Ping {
      @Inject('pong') again!: string;
      @Inject({ optional: true }) absent = 'kept';
    }
    beans.value('pong', 'P');

    expect({ ...beans.inject(new Child()) }).toEqual({ pong: 'P', again: 'P', absent: 'kept' });
  });

  it('passes arguments and properties, with references and aliases', () => {
    class Clock {
      constructor(readonly zone: string) {}
    }
    beans.value('zone', 'UTC');
    beans.alias('homeZone', 'zone');
    beans.add('clock', Clock, { arguments: [beans.ref('zone')], properties: { home: beans.ref('homeZone'), tick: 1 } });
    beans.override('clock', { tick: 2 });

    expect({ ...beans.get<Clock>('clock') }).toEqual({ zone: 'UTC', home: 'UTC', tick: 2 });
  });

  it('looks a scoped bean up on every read, so that a singleton can hold it', () => {
    let held = new Map();
    beans.addScope('request', { get: (name, create) => held.get(name) ?? held.set(name, create()).get(name) });
    beans.add('ping', Ping);
    beans.factory('pong', () => ({}), { scope: 'request' });

    const ping = beans.get<Ping>('ping');
    const first = ping.pong;
    expect(ping.pong).toBe(first);
    held = new Map();
    expect(ping.pong).not.toBe(first);
  });

  it('shows each new bean to the processors once', () => {
    const seen = [];
    beans.addProcessor((_bean, name) => seen.push(name));
    beans.add('ping', Ping);
    beans.add('pong', Pong);

    beans.get('ping');
    beans.get('pong');
    expect(seen).toEqual(['pong', 'ping']);
  });

  it('keeps no half-wired singleton after a failure', () => {
    beans.add('ping', Ping);
    expect(() => beans.get('ping')).toThrow('Ping.pong asks for the bean "pong"');

    beans.value('pong', 'P');
    expect(beans.get<Ping>('ping').pong).toBe('P');
  });

  it('finds unknown names and scopes before any bean is built', () => {
    beans.add('caller', Ping);
    beans.value('pongs', 1);
    expect(() => beans.verifyAll()).toThrow(
      'Ping.pong asks for the bean "pong", but there is none. Did you mean "pongs"?',
    );

    beans.factory('pong', () => 1, { scope: 'singelton' });
    expect(() => beans.verifyAll()).toThrow('unknown scope "singelton". Did you mean "singleton"?');

    beans.factory('pong', () => ({}), { properties: { other: beans.ref('nobody') } });
    expect(() => beans.verifyAll()).toThrow('The bean "pong" asks for the bean "nobody"');
  });
});
