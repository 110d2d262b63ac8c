import { classInfo, fieldType, methodInfo, referencedValue } from '@sangreal/core';
import type { Stats } from 'node:fs';
import type * as streams from 'node:stream';
import { type Missing } from 'a-package-of-types-only';

const Field = (): PropertyDecorator => () => undefined;

type Genre = 'Rock' | 'Jazz';
type Tree = Tree[];
const MOODS = ['calm', 'loud'] as const;
interface Shape {
  sides: number;
}
enum Size {
  Small,
  Large,
}

// é😀: spans count bytes, and this comment comes before the classes.
class Sample {
  @Field() title!: string;
  @Field() notes?: string;
  @Field() count!: bigint | null;
  @Field() flag = true;
  @Field() below = -1;
  @Field() genre!: Genre | 'Folk' | null;
  @Field() mood!: (typeof MOODS)[number];
  @Field() rating!: -1 | 0 | 1;
  @Field() tags!: readonly string[];
  @Field() years!: Array<number>;
  @Field() shape!: Shape;
  @Field() tree!: Tree;
  @Field() either!: string | number;
  @Field() size!: Size;
  @Field() created = new Date();
  @Field() stats!: Stats;
  @Field() stream!: streams.Readable;
  @Field() missing!: Missing;
  @Field() later!: Promise<Later>;
  transient!: string;

  async show(id: number, format = 'html', page?: number, ...rest: string[]) {
    return [id, format, page, rest];
  }
  find({ id }: { id: number }): Promise<number> {
    return Promise.resolve(id);
  }
  protected guarded() {}
  private hidden() {}
  get computed() {
    return 1;
  }
  static build() {}
}

class Later extends Sample {
  @Field() declare title: 'only';
  override guarded() {}
}

describe('the reflection pass', () => {
  it.each([
    ['title', { kind: 'string' }],
    ['notes', { kind: 'string', nullable: true }],
    ['count', { kind: 'bigint', nullable: true }],
    ['flag', { kind: 'boolean' }],
    ['below', { kind: 'number' }],
    ['genre', { kind: 'literals', values: ['Rock', 'Jazz', 'Folk'], nullable: true }],
    ['mood', { kind: 'literals', values: [...MOODS] }],
    ['rating', { kind: 'literals', values: [-1, 0, 1] }],
    ['tags', { kind: 'array', element: { kind: 'string' } }],
    ['years', { kind: 'array', element: { kind: 'number' } }],
    ['shape', { kind: 'object' }],
    ['tree', { kind: 'array', element: { kind: 'unknown' } }],
    ['either', { kind: 'unknown' }],
    ['transient', undefined],
  ])('records the type of %s', (name, expected) => {
    expect(fieldType(Sample, name)).toEqual(expected);
  });

  it('resolves globals, enums and type-only imports, and classes that are declared later', () => {
    const resolve = (name) => referencedValue(fieldType(Sample, name));

    expect(resolve('created')).toBe(Date);
    expect(resolve('size')).toBe(Size);
    expect(resolve('stats')).toBe(require('node:fs').Stats);
    expect(resolve('stream')).toBe(require('node:stream').Readable);
    expect(referencedValue((fieldType(Sample, 'later') as any).arguments[0])).toBe(Later);
  });

  it('gives only the name of a type that leaves no value behind', () => {
    expect(fieldType(Sample, 'missing')).toMatchObject({ kind: 'reference', name: 'Missing' });
    expect(referencedValue(fieldType(Sample, 'missing'))).toBeUndefined();
  });

  it("records each parameter's name and type", () => {
    expect(methodInfo(Sample, 'show')).toEqual({
      visibility: 'public',
      async: true,
      parameters: [
        { name: 'id', type: { kind: 'number' } },
        { name: 'format', type: { kind: 'string' }, optional: true },
        { name: 'page', type: { kind: 'number', nullable: true }, optional: true },
        { name: 'rest', type: { kind: 'array', element: { kind: 'string' } }, rest: true },
      ],
    });
    expect(methodInfo(Sample, 'find')).toMatchObject({ async: true, parameters: [{ type: { kind: 'object' } }] });
  });

  it('records visibility, and leaves out accessors and static methods', () => {
    const visibilities = Object.entries(classInfo(Sample).methods).map(([name, info]) => `${name} ${info.visibility}`);
    expect(visibilities).toEqual(['show public', 'find public', 'guarded protected', 'hidden private']);
  });

  it("prefers a subclass's declaration, and inherits the rest", () => {
    expect(fieldType(Later, 'title')).toEqual({ kind: 'literals', values: ['only'] });
    expect(fieldType(Later, 'notes')).toEqual({ kind: 'string', nullable: true });
    expect(methodInfo(Later, 'guarded').visibility).toBe('public');
    expect(methodInfo(Later, 'hidden').visibility).toBe('private');
    expect(methodInfo(Later, 'toString')).toBeUndefined();
  });

  it('describes nested classes, each with the names of its own scope', () => {
    type Genre = 'Inner';
    abstract class Nested {
      @Field() genre!: Genre;
    }

    expect(classInfo(Nested)).toMatchObject({ abstract: true, fields: { genre: { values: ['Inner'] } } });
  });
});
