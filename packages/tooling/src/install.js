const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, runNode, writeIfChanged } = require('./repository');

const STAMP = path.join(ROOT, 'node_modules', '.sangreal-installed');

/** @returns {{ lock: string, abi: string }} what the installed packages depend on */
function wanted() {
  const lock = createHash('sha256').update(fs.readFileSync(path.join(ROOT, 'package-lock.json')));
  return { lock: lock.digest('hex'), abi: process.versions.modules };
}

/** Installs the dependencies, unless they already match the lock file and this version of Node. */
function install() {
  /** @type {Partial<ReturnType<typeof wanted>>} */
  const present = fs.existsSync(STAMP) ? JSON.parse(fs.readFileSync(STAMP, 'utf8')) : {};
  const { lock, abi } = wanted();
  if (present.lock === lock && present.abi === abi) return;

  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this through npm: npm run build');

  if (present.lock !== lock) runNode([npm, 'install', '--include=dev', '--no-audit', '--no-fund']);
  if (present.abi && present.abi !== abi) runNode([npm, 'rebuild', 'better-sqlite3']);
  writeIfChanged(STAMP, JSON.stringify(wanted()));
}

module.exports = { install };
