import fs from 'node:fs';
import path from 'node:path';
import type { SourceIndex } from '@sangreal/compiler';
import { filesUnder, frameworkRoot } from '@sangreal/core';
import { CliError } from '../../frame/cli-error';
import { withHint, type Problems } from '../problems';
import { MappedCode } from './mapped-code';
import { reword } from './reword';
import { parseDiagnostics, runTsc, type Diagnostic } from './run-tsc';
import { severityInView } from './view-diagnostics';

/** The application's TypeScript project, together with code that is generated for its views. */
export class CheckProject {
  readonly folder: string;
  private readonly settings: string;
  private readonly generated = new Map<string, MappedCode | string>();

  constructor(
    private readonly index: SourceIndex,
    private readonly problems: Problems,
  ) {
    this.folder = path.join(index.root, '.sangreal', 'check');
    this.settings = path.join(index.root, 'tsconfig.json');

    if (!fs.existsSync(this.settings)) {
      throw new CliError('E_NO_TSCONFIG', 'The application has no tsconfig.json.', {
        hint: 'Copy the one of a new application.',
      });
    }
  }

  /** Errors are reported only for mapped code. */
  add(name: string, code: MappedCode | string): void {
    this.generated.set(path.join(this.folder, name), code);
  }

  async check(): Promise<void> {
    const { root } = this.index;
    const printed = await runTsc(['--project', this.write()], root);
    if (printed === undefined) return;

    const diagnostics = parseDiagnostics(printed, root);
    if (diagnostics.length === 0) throw new CliError('E_TYPE_CHECKER', `The type checker failed:\n${printed}`);
    for (const diagnostic of diagnostics) this.report(diagnostic);

    // After a syntax error, even in a copy, the type checker looks no further. That must not pass for success.
    const inCopies = diagnostics.filter(({ file = '' }) => typeof this.generated.get(file) === 'string');
    if (inCopies.length === diagnostics.length && inCopies.some(({ code }) => code < 2000)) {
      throw new CliError('E_TYPE_CHECKER', `The type checker could not read the generated code:\n${printed}`);
    }
  }

  private write(): string {
    const { folder, generated, index } = this;
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });

    this.add('views.d.ts', fs.readFileSync(path.join(frameworkRoot(), 'templates', 'types', 'views.d.ts'), 'utf8'));
    for (const [file, code] of generated) fs.writeFileSync(file, code instanceof MappedCode ? code.text : code);

    const project = path.join(folder, 'tsconfig.json');
    const saysWhatToInclude = /"(include|extends)"\s*:/.test(fs.readFileSync(this.settings, 'utf8'));
    const settings = {
      extends: '../../tsconfig.json',
      // A plugin that is used in place lies outside the application's folder.
      compilerOptions: { noEmit: true, rootDir: path.parse(folder).root, composite: false, declaration: false },
      files: [...generated.keys(), ...filesUnder(path.join(index.root, '.sangreal', 'types'))],
      ...(!saysWhatToInclude && { include: ['../../**/*'], exclude: ['../../src/templates', '../../target'] }),
    };
    fs.writeFileSync(project, JSON.stringify(settings, undefined, 2));
    return project;
  }

  private report(diagnostic: Diagnostic): void {
    const { file = this.settings, line } = diagnostic;
    const generated = this.generated.get(file);

    if (generated instanceof MappedCode) {
      const origin = generated.originOf(line);
      const own = origin.reword?.(diagnostic.message);
      const severity = severityInView(diagnostic, generated.text);
      if (!severity || generated.excused.has(`${origin.line}: ${diagnostic.message}`)) return;

      const message =
        own ?? withHint(reword(diagnostic, generated.text, this.index), generated.explained.get(diagnostic.message));
      this.problems.add({ ...origin, message, isWarning: origin.isWarning || severity === 'warning' });
    } else if (!file.startsWith(this.folder + path.sep)) {
      const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
      this.problems.add({ file, line, message: reword(diagnostic, text, this.index) });
    } else if (generated === undefined) {
      this.problems.add({ file: this.settings, line: 1, message: diagnostic.message });
    }
  }
}
