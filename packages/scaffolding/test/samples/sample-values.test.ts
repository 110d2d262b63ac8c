import { sampleOf } from '@sangreal/scaffolding';
import { Decimal, Domain, Embedded, Property, Reference, type One } from 'sangreal';
import { useSite } from '../support/site';

class Size {
  @Property({ max: -3 }) depth!: number;
}

class Strict extends Domain {
  @Property({ size: [12, 14] }) long!: string;
  @Property({ maxSize: 2 }) short!: string;
  @Property({ email: true }) email!: string;
  @Property({ url: true }) url!: string;
  @Property({ creditCard: true }) card!: string;
  @Property({ type: 'text' }) text!: string;
  @Property() choice!: 'a' | 'b';
  @Property({ range: [2.5, 3] }) price!: Decimal;
  @Property({ type: 'float' }) ratio!: number;
  @Property() big!: bigint;
  @Property() flag!: boolean;
  @Property({ type: 'date', min: '2030-01-01' }) day!: string;
  @Property() moment!: Date;
  @Property({ type: 'uuid' }) uuid!: string;
  @Property({ type: 'json' }) json!: object;
  @Property() bytes!: Buffer;
  @Embedded(() => Size) size!: Size;
}

class Patterned extends Domain {
  @Property({ matches: /x+/ }) code!: string;
}

class Circular extends Domain {
  @Reference(() => Circular) other!: One<Circular>;
}

const site = useSite(() => ({ artefacts: { domain: [Strict, Patterned, Circular] } }));

it('makes values that meet every constraint that has a rule', () =>
  site.unit(async () => {
    const strict = Strict.bind(Object.fromEntries(sampleOf(Strict, site.application)!.values));
    await strict.save();
    expect([strict.errors.toString(), await Strict.count()]).toEqual(['', 1]);
  }));

it('gives up on a pattern, and on a row that needs itself', () =>
  site.unit(() =>
    expect([Patterned, Circular].map((type) => sampleOf(type, site.application))).toEqual([undefined, undefined]),
  ));
