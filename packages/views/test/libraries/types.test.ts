import { expectTypeErrors } from '@sangreal/test-support';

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
  expectTypeErrors(SOURCE);
});
