import { kebabCase } from '@sangreal/core';
import { MIGRATIONS_FOLDER, type MigrationFile, type MigrationPlan } from '@sangreal/orm';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { linesOf } from './step-source';

const LONGEST_SLUG = 100;

/** The part of a file's name that the user chose. */
export function slugOf(name: string): string {
  const stem = name.replace(/\.(ts|groovy|xml)$/, '');
  const slug = /^[\p{L}\p{N} _-]+$/u.test(stem) ? kebabCase(stem) : '';
  if (slug && slug.length <= LONGEST_SLUG) return slug;

  throw new CliError('E_INVALID_NAME', `"${name}" cannot name a migration.`, {
    hint: `Use up to ${LONGEST_SLUG} letters, digits and dashes, as in add-year.`,
  });
}

export async function writeMigration(
  context: CommandContext,
  slug: string,
  existing: readonly MigrationFile[],
  { up, down }: MigrationPlan,
): Promise<void> {
  // It must come after all that it builds on, even if another machine's clock was ahead.
  const now = BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  const next = (existing.at(-1)?.number ?? 0n) + 1n;

  await context.generate([
    {
      template: 'artefacts/Migration.ts.tmpl',
      to: `${MIGRATIONS_FOLDER}/${now > next ? now : next}-${slug}.ts`,
      model: { up: linesOf(up), down: linesOf(down) },
    },
  ]);
}
