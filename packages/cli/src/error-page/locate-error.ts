import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { causesOf, decodeText, framesOf, isUsers, messageOf } from '@sangreal/core';

/** A line of one of the user's files. */
export interface Place {
  readonly file: string;
  readonly line: number;
  /** The function, if it has a name. */
  readonly name?: string | undefined;
}

export interface SourceLine {
  readonly number: number;
  readonly text: string;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?((?:file:\/\/|[A-Za-z]:)?[\\/].*):(\d+):\d+\)?$/;
const LINES_AROUND = 6;
const LONGEST_LINE = 400;

/**
 * Where an error happened in the user's code, the innermost place first.
 * @param sources the files to look in when only the message tells where
 */
export function placesOf(error: unknown, sources: readonly string[] = []): Place[] {
  const places = causesOf(error)
    .reverse()
    .flatMap((link) => {
      const frames = framesOf(link).filter(isUsers).flatMap(parseFrame);
      const own = ownPlaceOf(link);

      // A view's line comes after the frames of the code that it called. A compile error has only its importers' frames.
      if (!own || frames.some((frame) => isSame(frame, own))) return frames;
      return (link as { code?: string }).code === 'E_COMPILE' ? [own, ...frames] : [...frames, own];
    });

  if (places.length === 0) return placeNamedIn(messageOf(error), sources);
  return places.filter((place, index) => places.findIndex((other) => isSame(other, place)) === index);
}

/** The lines around a place; none if its file cannot be read, or is not source code. */
export function excerptAt({ file, line }: Place): SourceLine[] {
  return linesOf(file)
    .map((text, index) => ({ number: index + 1, text: text.slice(0, LONGEST_LINE) }))
    .filter(({ number }) => Math.abs(number - line) <= LINES_AROUND);
}

// The boot's own checks run after the user's code, so they have no frame of it. They name a file, or `Class.member`.
function placeNamedIn(message: string, sources: readonly string[]): Place[] {
  for (const [, name, suffix] of message.matchAll(/([\p{L}\p{N}_]+)(?:\.([\p{L}\p{N}_]+))?/gu)) {
    const isFile = (file: string): boolean => path.basename(file) === `${name}.${suffix}`;
    const file = sources.find((source) => isFile(source) || path.basename(source) === `${name}.ts`);
    if (!file || !fs.existsSync(file) || (!isFile(file) && !/^\p{Lu}/u.test(name ?? ''))) continue;

    const lines = linesOf(file);
    const member = new RegExp(`(?<![\\w.'"/])${suffix}[!?]?\\s*[:=(]`, 'u');
    const patterns = [...(suffix && !isFile(file) ? [member] : []), /\bclass\s/, /\S/];
    const index = patterns.map((pattern) => lines.findIndex((text) => pattern.test(text))).find((at) => at >= 0);

    const position = /at position (\d+)/.exec(message)?.[1];
    const before = position === undefined ? undefined : decodeText(fs.readFileSync(file)).slice(0, Number(position));
    return [{ file, line: before?.split('\n').length ?? (index ?? 0) + 1 }];
  }
  return [];
}

function linesOf(file: string): string[] {
  if (!/\.([cm]?[jt]s|ejs|json|properties|tmpl)$/.test(file) || !fs.existsSync(file)) return [];
  return decodeText(fs.readFileSync(file))
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
}

function ownPlaceOf(error: unknown): Place | undefined {
  const { file, line } = Object(error) as Partial<Place>;
  return typeof file === 'string' && typeof line === 'number' && path.isAbsolute(file) ? { file, line } : undefined;
}

function parseFrame(frame: string): Place[] {
  const [, name, file, line] = FRAME.exec(frame) ?? [];
  if (!file) return [];
  return [{ file: file.startsWith('file:') ? fileURLToPath(file) : file, line: Number(line), name }];
}

function isSame(one: Place, other: Place): boolean {
  return one.file === other.file && one.line === other.line;
}
