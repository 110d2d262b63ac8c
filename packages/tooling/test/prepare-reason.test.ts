import { prepareReason } from '../src/prepare-reason';

const npm = (command, project, more = {}) => ({
  npm_command: command,
  npm_config_local_prefix: project,
  npm_config_cache: '/cache',
  ...more,
});

it.each([
  ['npm install in a clone', '/clone', npm('install', '/clone'), 'clone'],
  ['npm link in a clone', '/clone', npm('link', '/clone'), 'clone'],
  ["an application's install", '/clone', npm('install', '/shop'), 'application'],
  ['npm pack', '/clone', npm('pack', '/clone'), 'packing'],
  ['--install-links', '/clone', npm('install', '/shop', { npm_config_install_links: 'true' }), 'packing'],
  ['the install in a git clone', '/git', npm('install', '/git', { _PACOTE_NO_PREPARE_: 'git+file:///x' }), 'packing'],
  ['the packing of a git clone', '/cache/tmp/git', npm('install', '/shop'), 'packing'],
])('tells %s from the rest', (_case, root, variables, reason) => {
  expect(prepareReason(variables, root, (folder) => folder)).toBe(reason);
});
