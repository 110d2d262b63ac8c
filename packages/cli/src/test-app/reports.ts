import fs from 'node:fs';
import path from 'node:path';
import { readManifest } from '@sangreal/core';
import { Templates } from '../generator/templates';

export interface TestReport {
  /** With the titles of the blocks around it. */
  readonly name: string;
  /** An `error` stands for a file that failed outside its tests. */
  readonly status: 'passed' | 'failed' | 'error' | 'skipped';
  readonly seconds: number;
  readonly message: string;
}

export interface FileReport {
  /** From the application's folder. */
  readonly file: string;
  readonly started: Date;
  readonly seconds: number;
  readonly tests: readonly TestReport[];
}

export const REPORTS_FOLDER = 'target/test-reports';
const REPORTS = ['junit.xml', 'index.html'];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
// XML allows no other character, even as a reference.
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function writeReports(root: string, files: readonly FileReport[], { hasCoverage = false } = {}): void {
  const templates = new Templates([root]);
  const model = {
    title: readManifest(root).name ?? path.basename(root),
    files,
    hasCoverage,
    escape: escapeMarkup,
    totalsOf,
  };

  fs.mkdirSync(path.join(root, REPORTS_FOLDER), { recursive: true });
  for (const name of REPORTS) {
    fs.writeFileSync(path.join(root, REPORTS_FOLDER, name), templates.render(`test-reports/${name}.tmpl`, model));
  }
}

/** A run that fails to start must not leave the reports of one that passed. */
export function removeReports(root: string): void {
  for (const name of REPORTS) fs.rmSync(path.join(root, REPORTS_FOLDER, name), { force: true });
}

function totalsOf(files: readonly FileReport[]): Record<TestReport['status'] | 'tests' | 'seconds', number> {
  const totals = { tests: 0, passed: 0, failed: 0, error: 0, skipped: 0, seconds: 0 };

  for (const { tests, seconds } of files) {
    totals.seconds += seconds;
    totals.tests += tests.length;
    for (const { status } of tests) totals[status]++;
  }
  return totals;
}

function escapeMarkup(text: string): string {
  return text.replace(NOT_XML, '\uFFFD').replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}
