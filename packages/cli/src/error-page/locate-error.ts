import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeText } from '@sangreal/core';
import { causesOf, framesOf, isUsers } from '../frame/report-error';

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

/** Where an error happened in the user's code, the innermost place first. */
export function placesOf(error: unknown): Place[] {
  const places = causesOf(error)
    .reverse()
    .flatMap((link) => {
      const frames = framesOf(link).filter(isUsers).flatMap(parseFrame);
      const own = ownPlaceOf(link);

      // A view's line comes after the frames of the code that it called. A compile error has only its importers' frames.
      if (!own || frames.some((frame) => isSame(frame, own))) return frames;
      return (link as { code?: string }).code === 'E_COMPILE' ? [own, ...frames] : [...frames, own];
    });

  return places.filter((place, index) => places.findIndex((other) => isSame(other, place)) === index);
}

/** The lines around a place; none if its file cannot be read, or is not source code. */
export function excerptAt({ file, line }: Place): SourceLine[] {
  if (!/\.([cm]?[jt]s|ejs|json|properties|tmpl)$/.test(file) || !fs.existsSync(file)) return [];

  return decodeText(fs.readFileSync(file))
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((text, index) => ({ number: index + 1, text: text.slice(0, LONGEST_LINE) }))
    .filter(({ number }) => Math.abs(number - line) <= LINES_AROUND);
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
