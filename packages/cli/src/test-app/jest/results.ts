import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { saveFailures } from '../last-failures';
import { REPORTS_FOLDER, writeReports, type FileReport, type TestReport } from '../reports';
import { takesFile, takesName, Selection } from '../selection';

/** The parts of Jest's results that are used here. */
interface Results {
  success: boolean;
  readonly coverageMap?: unknown;
  readonly testResults: readonly FileResult[];
}

interface FileResult {
  readonly testFilePath: string;
  readonly testExecError?: unknown;
  readonly failureMessage?: string | null;
  readonly perfStats: { readonly start: number; readonly runtime: number };
  readonly testResults: readonly {
    readonly fullName: string;
    readonly status: string;
    readonly duration?: number | null;
    readonly failureMessages: readonly string[];
  }[];
}

/** Jest's `testResultsProcessor`. It runs after each run, and leaves the application's own reporters alone. */
function processResults(results: Results): Results {
  const selection = Selection.inherited();
  const reports = results.testResults
    .map((result) => reportOf(result, selection))
    .sort((a, b) => (a.file < b.file ? -1 : 1));

  writeReports(selection.root, reports, { hasCoverage: Boolean(results.coverageMap) });
  saveFailures(selection.root, reports);
  process.stderr.write(`Reports:     ${REPORTS_FOLDER}/index.html\n`);

  for (const rule of selection.rules.filter(({ pattern }) => pattern !== undefined)) {
    const tests = reports.filter(({ file }) => takesFile(rule, file)).flatMap((report) => report.tests);
    if (tests.some(({ name, status }) => status === 'error' || takesName(rule.name, name))) continue;

    process.stderr.write(`Error: No test matches "${rule.pattern}".\n`);
    results.success = false;
  }
  return results;
}

function reportOf(result: FileResult, selection: Selection): FileReport {
  const { testFilePath, testExecError, failureMessage, perfStats } = result;
  const names = selection.namesIn(testFilePath);

  const tests = result.testResults
    .filter(({ fullName }) => takesName(names, fullName))
    .map(({ fullName, status, duration, failureMessages }): TestReport => ({
      name: fullName,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      seconds: (duration ?? 0) / 1000,
      message: readable(failureMessages.join('\n\n'), selection.root),
    }));

  if (testExecError) {
    const message = readable(failureMessage ?? '', selection.root).replace(/^● Test suite failed to run\s*/, '');
    tests.push({ name: 'The file failed to run', status: 'error', seconds: 0, message });
  }

  const started = new Date(perfStats.start || Date.now());
  return { file: selection.relative(testFilePath), started, seconds: perfStats.runtime / 1000, tests };
}

/** Without colours, the frames of Jest and Node, and the application's own folder. */
function readable(message: string, root: string): string {
  return stripVTControlCharacters(message)
    .replace(/^\s+at .*(node_modules|[( ]node:|\(<anonymous>\)).*\n?/gm, '')
    .replaceAll(root + path.sep, '')
    .trim();
}

export = processResults;
