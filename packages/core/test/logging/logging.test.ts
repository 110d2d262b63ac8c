import { Application } from '../../src';
import { prettyFormat } from '../../src/logging/pretty-format';

class StoreService {}
class MailService {}

async function logged(log) {
  const records = [];
  const application = new Application({
    artefacts: { service: [StoreService, MailService] },
    config: { log: { ...log, listener: (record) => records.push(record) } },
  });
  await application.start();

  for (const name of ['storeService', 'mailService']) {
    application.beans.get<any>(name).log.debug('detail');
    application.beans.get<any>(name).log.info({ id: 7 }, 'news');
  }
  await application.stop();
  return records.map(({ name, level, msg, id = '' }) => `${name} ${level} ${msg} ${id}`.trim());
}

describe("an artefact's log", () => {
  it('carries its name, and leaves out what is below the level', async () => {
    expect(await logged({})).toEqual(['service.StoreService info news 7', 'service.MailService info news 7']);
  });

  it('takes the most specific level', async () => {
    expect(await logged({ levels: { service: 'silent', MailService: 'debug' } })).toEqual([
      'service.MailService debug detail',
      'service.MailService info news 7',
    ]);
  });

  it('refuses a misspelt level', async () => {
    await expect(logged({ level: 'degub' })).rejects.toThrow('"degub" is not a log level. Did you mean "debug"?');
  });

  it('prints a record as a line, with the stack under it', () => {
    const record = { time: '2020-01-02T03:04:05.678Z', level: 'warn', name: 'shop', msg: 'Late', id: 7 } as const;

    expect(prettyFormat({ ...record, err: { message: 'x', stack: 'Error: x' } })).toBe(
      '03:04:05.678 WARN  shop Late id=7\nError: x\n',
    );
  });
});
