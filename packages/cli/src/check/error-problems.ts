import fs from 'node:fs';
import path from 'node:path';
import type { SourceIndex } from '@sangreal/compiler';
import { causesOf, framesOf, isUsers, messageOf } from '@sangreal/core';
import type { Place, Problem } from './problems';

/** An error from loading the application, at the line that is most likely to blame. */
export function problemFromError(error: unknown, index: SourceIndex): Problem {
  const message = messageOf(error);
  const causes = causesOf(error);
  const place = causes.map(ownPlace).find(Boolean) ??
    placeInStack(causes) ??
    placeInMessage(message, index) ?? { file: path.join(index.root, 'package.json'), line: 1 };

  return { ...place, message: message.replace(`${place.file}:${place.line}: `, '') };
}

function ownPlace(error: unknown): Place | undefined {
  const { file, line } = Object(error) as Partial<Place>;
  return typeof file === 'string' && typeof line === 'number' ? { file, line } : undefined;
}

function placeInStack(causes: readonly unknown[]): Place | undefined {
  const frame = causes.toReversed().flatMap(framesOf).find(isUsers) ?? '';
  const [, file, line] = /(?:\(|at (?:async )?(?!.*\())(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
  return file !== undefined && fs.existsSync(file) ? { file, line: Number(line) } : undefined;
}

// The framework's errors name a file, a class, or `Class.member`.
function placeInMessage(message: string, { root, ownFiles }: SourceIndex): Place | undefined {
  const named = ownFiles.find((file) => message.includes(path.relative(root, file)));
  if (named) return { file: named, line: 1 };

  for (const [, name, member] of message.matchAll(/\b(\p{Lu}\w*)(?:\.(\w+))?/gu)) {
    const file = ownFiles.find((each) => path.basename(each) === `${name}.ts`);
    if (!file) continue;

    const lines = fs.readFileSync(file, 'utf8').split('\n');
    const patterns = [...(member ? [`(?<![.'"])\\b${member}\\s*[!?:=(]`] : []), `class ${name}\\b`];
    const found = patterns.map((pattern) => lines.findIndex((line) => new RegExp(pattern).test(line)));
    return { file, line: 1 + (found.find((position) => position >= 0) ?? 0) };
  }
  return undefined;
}
