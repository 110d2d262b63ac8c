import type { TypeInfo } from '@sangreal/core';
import { parseValue, singleValue, type ParseOptions } from '../types/convert';
import { memberNamed, shapeOf, type Shape } from '../types/declared-type';
import { MISMATCH } from '../types/logical-type';
import { entriesOf } from './source';
import { isNoFile, UploadedFile } from './uploaded-file';

export type ArgumentParser = (raw: unknown, options?: ParseOptions) => unknown;

const parsers = new WeakMap<TypeInfo, ArgumentParser>();

/**
 * Converts a request's value to a parameter's declared type. A `number` may have a fraction here.
 * @returns the value, null for nothing, or `MISMATCH`; for a type that says nothing, the value as it came
 */
export function parseArgument(declared: TypeInfo, raw: unknown, options?: ParseOptions): unknown {
  let parser = parsers.get(declared);
  if (!parser) parsers.set(declared, (parser = parserFor(declared)));
  return raw === undefined || raw === null ? null : parser(raw, options);
}

function parserFor(declared: TypeInfo): ArgumentParser {
  const shape = shapeOf(declared);
  if (!shape || shape.target) return (raw) => raw;

  const parseOne = elementParser(shape);
  if (!shape.many) return parseOne;

  return (raw, options) => {
    const values = entriesOf(raw).map(([, element]) => parseOne(element, options));
    return values.includes(MISMATCH) ? MISMATCH : values.filter((value) => value !== null && value !== '');
  };
}

function elementParser(shape: Shape): ArgumentParser {
  const { type, values } = shape;
  if (!type) return (raw) => (raw === '' || isNoFile(raw) ? null : raw instanceof UploadedFile ? raw : MISMATCH);
  if (values) {
    return (raw, options) => {
      const value = parseValue(type, memberNamed(shape, singleValue(raw)), options);
      return values.includes(value as string) ? value : value === null || value === '' ? null : MISMATCH;
    };
  }
  if (type !== 'int') return (raw, options) => parseValue(type, raw, options);

  return (raw, options) => {
    // Past 2^53 an id would silently become its neighbour.
    const value = parseValue('float', raw, options);
    return Number.isInteger(value) && !Number.isSafeInteger(value) ? MISMATCH : value;
  };
}
