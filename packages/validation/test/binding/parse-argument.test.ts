import { methodInfo } from '@sangreal/core';
import { MISMATCH, parseArgument } from '@sangreal/validation';

enum Size {
  Small = 's',
}

class Actions {
  id(_: number) {}
  ids(_: number[]) {}
  since(_: Date) {}
  order(_: 'asc' | 'desc') {}
  size(_: Size) {}
  anything(_: unknown) {}
}

it.each<[string, unknown, unknown]>([
  ['id', '7', 7],
  ['id', '1,5', 1.5],
  ['id', '', null],
  ['id', undefined, null],
  ['id', '7x', MISMATCH],
  ['id', '9007199254740993', MISMATCH],
  ['ids', '7', [7]],
  ['ids', ['7', 'x'], MISMATCH],
  ['since', '2.1.2024', new Date('2024-01-02')],
  ['order', 'desc', 'desc'],
  ['order', 'up', MISMATCH],
  ['size', 'Small', 's'],
  ['anything', { a: '1' }, { a: '1' }],
])('converts the argument of %s from %p', (action, raw, expected) => {
  const { type } = methodInfo(Actions, action)!.parameters[0]!;
  expect(parseArgument(type, raw, { locale: 'de' })).toEqual(expected);
});
