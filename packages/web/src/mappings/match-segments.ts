import type { RequestPath } from './request-path';
import type { Segment } from './url-pattern';

export type Variables = Record<string, string>;

/**
 * The variables of a path that fits these segments. An earlier variable takes as much as it can. No regular
 * expression is used, because one with several variables can be made to backtrack for minutes.
 */
export function matchSegments(segments: readonly Segment[], path: RequestPath): Variables | undefined {
  const variables: Variables = {};
  return matchFrom(segments, 0, path, 0, variables, []) ? variables : undefined;
}

/** @param untried for each `**`, the furthest end that has not failed yet; no end is tried twice */
function matchFrom(
  segments: readonly Segment[],
  index: number,
  path: RequestPath,
  position: number,
  variables: Variables,
  untried: number[],
): boolean {
  let segment = segments[index];
  for (; segment && !segment.deep; segment = segments[++index], position++) {
    if (position >= path.raw.length || !matchOne(segment, path, position, variables)) return false;
  }

  if (!segment) return position === path.raw.length;

  const [prefix = '', suffix = ''] = segment.texts;
  if (!path.raw[position]?.startsWith(prefix)) return false;

  for (let end = untried[index] ?? path.raw.length; end > position; untried[index] = --end) {
    if (!path.raw[end - 1]!.endsWith(suffix)) continue;
    if (!matchFrom(segments, index + 1, path, end, variables, untried)) continue;
    if (matchText(segment, path.raw.slice(position, end).join('/'), variables)) return true;
  }
  return false;
}

function matchOne(segment: Segment, path: RequestPath, position: number, variables: Variables): boolean {
  const value = path.decoded[position]!;
  if (segment.literal !== undefined) return value === segment.literal;

  const { texts } = segment;
  if (texts.length > 2 || texts[0] !== '' || texts[1] !== '') return matchText(segment, path.raw[position]!, variables);

  const name = segment.variables[0];
  if (name !== undefined) variables[name] = value;
  return value !== '';
}

// From the right, each variable starts after the last place where the text before it occurs.
function matchText({ texts, variables: names }: Segment, raw: string, variables: Variables): boolean {
  const [prefix, suffix] = [texts[0]!, texts.at(-1)!];
  if (!raw.startsWith(prefix) || !raw.endsWith(suffix)) return false;

  let end = raw.length - suffix.length;
  for (let index = names.length - 1; index >= 0; index--) {
    const before = texts[index]!;
    const found = index === 0 ? 0 : raw.lastIndexOf(before, end - before.length - 1);
    const value = found < 0 ? undefined : decodePiece(raw.slice(found + before.length, end));
    if (!value) return false;

    const name = names[index];
    if (name !== undefined) variables[name] = value;
    end = found;
  }
  return true;
}

// The whole path decodes, so a piece that does not was cut in the middle of an escape.
function decodePiece(piece: string): string | undefined {
  try {
    return decodeURIComponent(piece);
  } catch {
    return undefined;
  }
}
