import fs from 'node:fs';
import path from 'node:path';
import {
  Application,
  Context,
  currentLocale,
  LOCALE,
  messageFilesIn,
  readPropertiesFile,
  type MessageSource,
} from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';

const started: Application[] = [];
afterEach(() => Promise.all(started.splice(0).map((application) => application.stop())));

function folderWith(files: Record<string, string>) {
  const entries = Object.entries(files).map(([name, text]) => [`app/i18n/${name}.properties`, text]);
  return temporaryFolder({ 'package.json': '{}', ...Object.fromEntries(entries) });
}

async function boot(own: Record<string, string>, plugin: Record<string, string> = {}, i18n = {}) {
  class ShopPlugin {
    version = '1.0.0';
    root = folderWith(plugin);
  }
  const application = await new Application({ root: folderWith(own), plugins: [ShopPlugin], config: { i18n } }).start();
  started.push(application);

  const messages = application.beans.get<MessageSource>('messageSource');
  const read = (locale: string, codes: string) => [...codes].map((code) => messages.findMessage(code, [], { locale }));
  return { application, messages, read };
}

describe('the message source', () => {
  it('falls back from region to language to default', async () => {
    const { messages, read } = await boot({
      messages: 'a=0\nb=0\nc=0',
      messages_de: 'a=de\nb=de',
      messages_de_AT: 'a=at',
    });

    expect(read('de_at', 'abcd')).toEqual(['at', 'de', '0', undefined]);
    expect([...read('de-CH', 'a'), ...read('fi', 'a'), ...read('not a locale', 'a')]).toEqual(['de', '0', '0']);
    expect(messages.locales).toEqual(['en', 'de', 'de-AT']);
  });

  it("prefers the application's messages to a plugin's of the same locale", async () => {
    const { read } = await boot({ messages: 'a=own\nb=own' }, { messages: 'a=plugin\nc=plugin', shop_de: 'b=de' });
    expect([read('en', 'abc'), read('de', 'ab')]).toEqual([
      ['own', 'own', 'plugin'],
      ['own', 'de'],
    ]);
  });

  it('uses the locale of the request, else the configured one', async () => {
    const { application, messages, read } = await boot(
      { messages: 'a=en', messages_de: 'a=de' },
      {},
      { defaultLocale: 'de_DE' },
    );
    const inRequest = await application.unitOfWork(() => {
      Context.current().set(LOCALE, () => 'en-GB');
      return messages.getMessage('a');
    });
    expect([currentLocale(), messages.getMessage('a'), inRequest, ...read('fi', 'a')]).toEqual([
      'de-DE',
      'de',
      'en',
      'de',
    ]);
  });

  it('takes the first code that is defined, then the default, and else says which is missing', async () => {
    const { messages } = await boot({ messages: 'album.label=Album\nempty=' });

    expect(messages.getMessage(['x', 'empty', 'album.label'])).toBe('');
    expect(messages.getMessage('x', [1], { default: 'Only {0}' })).toBe('Only 1');
    expect(() => messages.getMessage('album.lable')).toThrow('"album.lable". Did you mean "album.label"?');
  });

  it('shows a default that is no valid pattern as it is', async () => {
    const { messages } = await boot({});
    expect(messages.getMessage('x', [1], { default: 'Typed {0,by a user' })).toBe('Typed {0,by a user');
  });

  it('names the code and the file of a malformed message', async () => {
    const { messages } = await boot({ messages: 'bad=Hello {0' });
    expect(() => messages.getMessage('bad')).toThrow(/"bad" in .*messages\.properties: .* never closed/);
  });

  it('reads a file again when it changes, and keeps added messages', async () => {
    const { application, messages, read } = await boot({ messages: 'a=old\nb=old' });
    messages.addMessages({ b: 'added' });
    expect(read('en', 'ab')).toEqual(['old', 'added']);

    const file = path.join(application.root, 'app/i18n/messages.properties');
    fs.writeFileSync(file, 'a=new\nb=new');
    await application.plugins.all[0]!.onChange!({ application, file, kind: 'changed' });
    expect(read('en', 'ab')).toEqual(['new', 'added']);
  });

  it.each([{ defaultLocale: 'no such' }, { timeZone: 'Mars/Olympus' }])('refuses the setting %j', async (i18n) => {
    await expect(boot({}, {}, i18n)).rejects.toMatchObject({ code: 'E_INVALID_CONFIG' });
  });
});

describe('a message file', () => {
  const TEXT = 'a = Grüße\n# comment \\\nb:one \\\n    two\nc=\\u00e9\\n\nlong\\\n  key value\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const read = (bytes: Buffer) => {
    const file = path.join(temporaryFolder(), 'messages.properties');
    fs.writeFileSync(file, bytes);
    return Object.fromEntries(readPropertiesFile(file));
  };

  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
    ['UTF-16', utf16(`\uFEFF${TEXT}`)],
    ['UTF-16, big end first', utf16(`\uFEFF${TEXT}`).swap16()],
    ['UTF-16 with no mark', utf16(TEXT)],
    ['ISO-8859-1', Buffer.from(TEXT, 'latin1')],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ])('loads from %s', (_, bytes) => {
    expect(read(bytes)).toEqual({ a: 'Grüße', b: 'one two', c: 'é\n', longkey: 'value' });
  });

  it('loads with lines from two editors', () => {
    expect(read(Buffer.concat([Buffer.from('a=\x80 é\n', 'latin1'), Buffer.from('b=é')]))).toEqual({
      a: '€ é',
      b: 'é',
    });
  });

  it('loads with one stray byte in a line of UTF-8', () => {
    expect(read(Buffer.concat([Buffer.from('a=Zo\xEB ', 'latin1'), Buffer.from('Grüße')]))).toEqual({ a: 'Zoë Grüße' });
  });

  it('is refused when a value, but not a comment, is in a code page of another script', () => {
    const cyrillic = '\xCF\xF0\xE8\xE2\xE5\xF2';
    expect(read(Buffer.from(`#${cyrillic}\na=b`, 'latin1'))).toEqual({ a: 'b' });
    expect(() => read(Buffer.from(`a=${cyrillic}`, 'latin1'))).toThrow(/"a" in .* unknown encoding/);
  });

  it('is refused when it is not text', () => {
    expect(() => read(Buffer.from('PK\x03\x04\0\0'))).toThrow('is not a text file');
  });
});

it("takes the last part of a file's name for a locale only when it is a language", () => {
  const folder = temporaryFolder({
    'admin_ui.properties': '',
    'store_faq.properties': '',
    'store_pt_BR.properties': '',
  });
  expect(messageFilesIn(folder).map(({ locale }) => locale)).toEqual(['', '', 'pt-BR']);
});
