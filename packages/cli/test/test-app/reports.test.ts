import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { parse } from 'parse5';
import { SaxesParser } from 'saxes';
import { writeReports } from '../../src/test-app/reports';

const ODD = '<b a="1">&amp; ]]> é 🎵';

function write(name: string) {
  const root = temporaryFolder();
  const tests = [
    { name: 'Album saves', status: 'passed', seconds: 0.25, message: '' },
    { name: ODD, status: 'failed', seconds: 0, message: `${ODD}\nnul \0, half \ud83c` },
    { name: 'Album waits', status: 'skipped', seconds: 0, message: '' },
  ];
  const broken = [{ name: 'The file failed to run', status: 'error', seconds: 0, message: 'SyntaxError' }];

  writeReports(root, [
    { file: 'test/unit/shop/Album.test.ts', started: new Date(0), seconds: 1, tests },
    { file: 'test/functional/A&B.test.ts', started: new Date(0), seconds: 0.5, tests: broken },
  ]);
  return fs.readFileSync(path.join(root, 'target/test-reports', name), 'utf8');
}

describe('the reports of test-app', () => {
  it('are well-formed JUnit XML, whatever the names and messages hold', () => {
    const parser = new SaxesParser();
    const elements = [];
    parser.on('opentag', ({ name, attributes }) => elements.push({ element: name, ...attributes, text: '' }));
    parser.on('text', (text) => text.trim() && (elements.at(-1).text += text));
    parser.write(write('junit.xml')).close();

    expect(elements).toMatchObject([
      { element: 'testsuites', tests: '4', failures: '1', errors: '1', skipped: '1', time: '1.500' },
      { element: 'testsuite', name: 'unit.shop.Album', tests: '3', failures: '1', timestamp: '1970-01-01T00:00:00' },
      { element: 'testcase', classname: 'unit.shop.Album', name: 'Album saves', time: '0.250' },
      { element: 'testcase', name: ODD },
      { element: 'failure', message: ODD, text: `${ODD}\nnul \uFFFD, half \uFFFD` },
      { element: 'testcase', name: 'Album waits' },
      { element: 'skipped' },
      { element: 'testsuite', name: 'functional.A&B', errors: '1' },
      { element: 'testcase' },
      { element: 'error', text: 'SyntaxError' },
    ]);
  });

  it('are a page that puts failures first, and shows their text as text', () => {
    const errors = [];
    const all = (node) => [node, ...(node.childNodes ?? []).flatMap(all)];
    const nodes = all(parse(write('index.html'), { onParseError: (error) => errors.push(error) }));
    const headings = nodes.filter(({ tagName }) => /^h\d$/.test(tagName)).map(({ childNodes }) => childNodes[0].value);

    expect(errors).toEqual([]);
    expect(headings).toEqual([
      '2 failed, 1 passed, 1 skipped',
      'Failures',
      ODD,
      'The file failed to run',
      'unit',
      'functional',
    ]);
  });
});
