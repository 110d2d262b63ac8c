import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';

const ROOT = path.resolve(__dirname, '../../../..');

// Each line that ends in "// wrong" must be an error, and no other may be.
const SOURCE = `
import { Controller, html, TagLib, type SafeHtml, type TagBody, type TagsOf } from 'sangreal';

class StoreTagLib extends TagLib {
  price(attrs: { amount: number }) { return html\`<b>\${this.g.formatNumber({ number: attrs.amount })}</b>\`; }
  async box(_: object, body: TagBody) { return html\`<p>\${body()}</p>\`; }
}
class OwnTagLib extends TagLib {
  year() { return 2000; }
}

declare module 'sangreal' {
  interface TagLibs { store: TagsOf<StoreTagLib> }
  interface GTags extends TagsOf<OwnTagLib> {}
  interface ControllerActions { album: 'index' | 'show' }
}

export async function use({ g, tagLibs }: Controller) {
  let markup: SafeHtml = g.link({ controller: 'album', action: 'show', id: 1, class: 'a' }, 'text');
  markup = await g.form({ url: { action: 'show' }, method: 'PUT', useToken: true }, () => g.layoutBody());
  markup = tagLibs.store.price({ amount: g.year() });
  markup = await tagLibs.store.box({}, 'text');
  const url: string = g.createLink({ uri: '/', absolute: true });

  g.link({ controller: 'albun' }); // wrong
  g.link({ controller: 'album', action: 'shwo' }); // wrong
  g.remoteField({ name: 'q', controller: 'albun' }); // wrong
  g.lnik({}); // wrong
  g.textField({}); // wrong
  g.formatDate({ date: new Date(), fromat: 'd' }); // wrong
  tagLibs.store.price({ amount: '1' }); // wrong
  markup = url; // wrong
  markup = html\`\${Promise.resolve(1)}\`; // wrong
}
`;

it("checks calls of built-in tags and of the application's own, against the built types", () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'NodeNext',
    types: [],
    typeRoots: [path.join(ROOT, 'node_modules/@types')],
    paths: { sangreal: [path.join(ROOT, 'dist/index.d.ts')] },
  };
  const cwd = temporaryFolder({ 'use.ts': SOURCE, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  const tsc = path.join(ROOT, 'node_modules/typescript-native/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' });

  const expected = SOURCE.split('\n').flatMap((line, index) =>
    line.endsWith('// wrong') ? [`use.ts(${index + 1}`] : [],
  );
  expect(stdout.match(/^\S[^,\n]*/gm)).toEqual(expected);
});
