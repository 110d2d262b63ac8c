import type { Formats } from '../http/formats';
import { encodeComponent, escapeCharacter } from '../http/url-text';
import type { Mapping } from '../mappings/mapping';
import type { Segment } from '../mappings/url-pattern';
import type { Values } from '../params/parameter-tree';

/** A path that a mapping reads back as the same values. */
export interface FilledPattern {
  readonly path: string;
  /** The names of the values that it holds. */
  readonly used: string[];
}

/** Optional variables fill from the left, and stop at the first gap. Nothing comes back if a required one is missing. */
export function fillPattern(mapping: Mapping, values: Values, formats: Formats): FilledPattern | undefined {
  const { segments, extension } = mapping.pattern;
  const used: string[] = [];
  let path = '';
  let last: Segment | undefined;

  for (const segment of segments) {
    const text = segment.literal === undefined ? fillSegment(segment, mapping, values) : segment.texts[0];
    if (text === undefined && segment.optional) break;
    if (text === undefined) return undefined;

    path += `/${text}`;
    last = segment;
    for (const name of segment.variables) used.push(name!);
  }

  if (extension === undefined || !last) return { path: path || '/', used };

  const format = pathText(mapping, values, extension);
  if (format !== undefined && formats.has(format)) return { path: `${path}.${format}`, used: [...used, extension] };

  // The id "notes.xml" must not come back as the id "notes" in XML.
  const dot = last.literal === undefined && last.texts.at(-1) === '' ? path.lastIndexOf('.') : -1;
  if (dot > 0 && formats.has(path.slice(dot + 1))) path = `${path.slice(0, dot)}%2E${path.slice(dot + 1)}`;
  return { path, used };
}

function fillSegment({ texts, variables, deep }: Segment, mapping: Mapping, values: Values): string | undefined {
  let text = texts[0]!;

  for (let index = 0; index < variables.length; index++) {
    const name = variables[index];
    const value = name === undefined ? undefined : pathText(mapping, values, name);
    if (value === undefined) return undefined;

    const encoded = deep ? encodePath(value) : encodeComponent(value);
    text += (index === 0 ? encoded : hideSeparator(encoded, texts[index]!)) + texts[index + 1]!;
  }
  return isDots(text) ? undefined : text;
}

function pathText({ checks }: Mapping, values: Values, name: string): string | undefined {
  const value = values[name];
  if (value === undefined || value === null || value === '' || typeof value === 'object') return undefined;

  const text = String(value);
  for (const [variable, check] of checks) if (variable === name && !check(text)) return undefined;
  return text;
}

// Browsers resolve these away, escaped or not.
function isDots(segment: string): boolean {
  return segment === '.' || segment === '..';
}

function encodePath(value: string): string {
  const pieces = value.split('/');
  const survivesBrowsers = pieces.every((piece) => piece !== '' && !isDots(piece));
  return survivesBrowsers ? pieces.map(encodeComponent).join('/') : encodeComponent(value);
}

// In "$from-$to", a dash in the second value would move the border between the two.
function hideSeparator(encoded: string, separator: string): string {
  return encoded.replace(/%..|./g, (unit) =>
    unit.length === 1 && separator.includes(unit) ? escapeCharacter(unit) : unit,
  );
}
