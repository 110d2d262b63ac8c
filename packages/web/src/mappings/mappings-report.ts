import type { Application } from '@sangreal/core';
import { declareMappings } from './declare-mappings';
import type { Mapping, StatusMapping } from './mapping';

/** The table of an application's URL mappings, as text. The application need only be prepared. */
export function urlMappingsReport(application: Application): string {
  const { mappings, statuses } = declareMappings(application);
  const contextPath = application.config.server.contextPath.replace(/\/$/, '');

  const rows = [
    ['Method', 'URL', 'Leads to', 'Notes'],
    ...mappings.map((row) => [
      row.methods?.join(' ') ?? '*',
      contextPath + row.pattern.text,
      targetOf(row),
      notesOn(row),
    ]),
    ...statuses.map((row) => ['*', `${row.status} ${row.exception?.name ?? ''}`, targetOf(row), notesOn(row)]),
  ];

  const widths = rows[0]!.map((_, column) => rows.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

function targetOf(row: Mapping | StatusMapping): string {
  if (row.view !== undefined) return `view ${row.view}`;

  const { redirect, pattern } = row as Partial<Mapping>;
  if (redirect !== undefined) return `redirect ${typeof redirect === 'string' ? redirect : JSON.stringify(redirect)}`;

  const action = pattern?.variables.includes('action') ? '$action' : (row.action ?? '(default action)');
  return `${row.controller ?? '$controller'}.${action}`;
}

function notesOn({ name, constraints = {}, params = {}, plugin }: Partial<Mapping>): string {
  const rules = Object.entries(constraints).flatMap(([variable, all]) =>
    Object.entries(all).map(([rule, limit]) => `${variable} ${rule}${typeof limit === 'function' ? '' : ` ${limit}`}`),
  );
  const fixed = Object.entries(params).map(([key, value]) => `${key}=${String(value)}`);
  return [name && `name ${name}`, ...rules, ...fixed, plugin && `plugin ${plugin}`].filter(Boolean).join('; ');
}
