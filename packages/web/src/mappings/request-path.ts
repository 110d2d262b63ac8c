import type { Formats } from '../http/formats';
import { decodeComponent } from '../http/url-text';

/** A request's path, in segments. */
export interface RequestPath {
  /** As they were sent. An escaped dot or dash here is part of a value, never of a pattern's text. */
  readonly raw: readonly string[];
  readonly decoded: readonly string[];
}

export function splitPath(path: string): RequestPath {
  // Splitting comes before decoding, so that %2F stays inside its segment.
  const isEscaped = path.includes('%');
  const raw = segmentsOf(isEscaped ? path.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase()) : path);
  return { raw, decoded: isEscaped ? raw.map(decodeComponent) : raw };
}

// A last slash starts no segment. `split` and `lastIndexOf` are slow for every request, since they leave compiled code.
function segmentsOf(path: string): string[] {
  const segments: string[] = [];

  for (let start = 1; start < path.length;) {
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    segments.push(path.slice(start, end));
    start = end + 1;
  }
  return segments;
}

/** The path without its extension, if that is a known format: `q1.final` and `john.doe` have none. */
export function splitExtension(path: RequestPath, formats: Formats): [RequestPath, string] | undefined {
  const last = path.raw.at(-1) ?? '';
  const dot = last.includes('.') ? last.lastIndexOf('.') : -1;
  if (dot <= 0 || !formats.has(last.slice(dot + 1))) return undefined;

  const stem = last.slice(0, dot);
  return [{ raw: path.raw.with(-1, stem), decoded: path.decoded.with(-1, decodeComponent(stem)) }, last.slice(dot + 1)];
}
