import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { expectTypeErrors } from '@sangreal/test-support';

it('hides what is internal from users, and leaves them the rest', () => {
  expectTypeErrors(`
    import { Application, createApplication, DatabaseError, Errors, WebRequest, type Class, type Plugin } from 'sangreal';
    import { CachePlugin } from 'sangreal/cache';
    import { MailService } from 'sangreal/mail';

    const application = createApplication({ plugins: [CachePlugin] });
    const descriptor: Plugin = new CachePlugin();
    const bean: Class<MailService> = MailService;
    const isRefusal = (error: unknown) => error instanceof DatabaseError && error.sql;
    application.stop();
    WebRequest.current().params.int('max');

    application.registry; // wrong
    application.stop({ replaced: true }); // wrong
    application.beans.verify(bean); // wrong
    createApplication({ previous: application }); // wrong
    WebRequest.detached(application); // wrong
    new Application(); // wrong
    new Errors('album'); // wrong
    new CachePlugin().defaultConfig.cache; // wrong
    class Mine extends Application { registry = 1; } // wrong
  `);
});

// Without skipLibCheck, any other would be an error in a user's application.
it('leads only to the types of packages that are installed with Sangreal', () => {
  const cwd = path.resolve(__dirname, '../../../..');
  const entries = fs.readdirSync(path.join(cwd, 'dist')).filter((file) => file.endsWith('.d.ts'));
  const tsc = ['node_modules/typescript-native/bin/tsc', '--ignoreConfig', '--listFilesOnly', '--module', 'nodenext'];
  const files = execFileSync(process.execPath, [...tsc, ...entries.map((file) => `dist/${file}`)], { cwd });

  const reached = new Set(String(files).match(/node_modules\/(@[^/]+\/)?[^/]+/g));
  const { packages } = JSON.parse(fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8'));
  expect(reached).toContain('node_modules/@types/express');

  // Node's own types import `buffer`, which is also the name of a package.
  const others = [...reached].filter((name) => !isBuiltin(name.replace('node_modules/', '')));
  expect(others.filter((name) => packages[name]?.dev || packages[name]?.devOptional)).toEqual([]);
});
