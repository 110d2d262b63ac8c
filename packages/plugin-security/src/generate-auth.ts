import fs from 'node:fs';
import path from 'node:path';
import { defineScript, type Output, type Script } from '@sangreal/runtime';

const TEMPLATES = path.resolve(__dirname, '../src/templates/auth');
const LAYOUT = 'app/views/layouts/main.ejs';

/** What a layout needs, and where it goes in the one that a new application has. */
const ADDITIONS = [
  {
    template: '/auth/account',
    purpose: 'the links to log in and out',
    insert: (layout: string, tag: string) => layout.replace(/^([ \t]*)<f:navigation \/>(\r?\n)/m, `$&$1${tag}$2`),
  },
  {
    template: '/auth/notice',
    purpose: 'the message after a login',
    insert: (layout: string, tag: string) => layout.replace(/<g:layoutBody ?\/>/, `${tag}$&`),
  },
];

export const generateAuth: Script = defineScript({
  description: 'Write users, roles, and the pages to sign up, log in and reset a password',
  options: { force: { description: 'replace files that exist', short: 'f' } },

  async run({ generate, output, root }) {
    const names = fs.readdirSync(TEMPLATES, { recursive: true, encoding: 'utf8' });
    const files = names
      .filter((name) => fs.statSync(path.join(TEMPLATES, name)).isFile())
      .map((name) => name.replaceAll(path.sep, '/'))
      .sort();

    await generate(files.map((file) => ({ template: `auth/${file}`, to: file.replace(/\.tmpl$/, '') })));
    addToLayout(root, output);
    output.line('Sign up at /sign-up. Then "sangreal grant-role EMAIL ROLE_ADMIN" makes an administrator.');
  },
});

function addToLayout(root: string, output: Output): void {
  const file = path.join(root, LAYOUT);

  for (const { template, purpose, insert } of ADDITIONS) {
    // As Latin-1, every byte is written back as it was, whatever the file's real encoding.
    const layout = fs.existsSync(file) ? fs.readFileSync(file, 'latin1') : '';
    if (layout.includes(template)) continue;

    const tag = `<g:render template="${template}" />`;
    const changed = insert(layout, tag);

    if (changed === layout) {
      output.line(`For ${purpose}, put ${tag} in your layout.`);
    } else {
      fs.writeFileSync(file, changed, 'latin1');
      output.line(`Added ${purpose} to ${LAYOUT}`);
    }
  }
}
