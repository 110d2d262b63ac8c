// This package is JavaScript with JSDoc types, because it runs before anything is installed or built.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../../..');

/** @typedef {{ name: string, private?: boolean, files?: string[] }} Manifest */

/** @returns {{ folder: string, manifest: Manifest }[]} the packages that ship inside `sangreal` */
function shippedPackages() {
  return fs
    .readdirSync(path.join(ROOT, 'packages'))
    .map((name) => path.join(ROOT, 'packages', name))
    .filter((folder) => fs.existsSync(path.join(folder, 'package.json')))
    .map((folder) => ({ folder, manifest: JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) }))
    .filter(({ manifest }) => !manifest.private);
}

/**
 * Runs a Node program in the repository's folder, and ends this process if it fails.
 * @param {string[]} args
 */
function runNode(args) {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Leaves an unchanged file alone, because a running process may be reading it.
 * @param {string} file
 * @param {string} text
 */
function writeIfChanged(file, text) {
  if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === text) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

module.exports = { ROOT, runNode, shippedPackages, writeIfChanged };
