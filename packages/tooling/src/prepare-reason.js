const path = require('node:path');

/**
 * Why npm is running `prepare`: to pack the package, after an install or `npm link` in a clone, or because an
 * application is installing its link to a clone.
 * @param {Record<string, string | undefined>} variables npm's environment variables
 * @param {string} root the repository's folder
 * @param {(folder: string) => string} realPath
 * @returns {'packing' | 'clone' | 'application'}
 */
function prepareReason(variables, root, realPath) {
  const { npm_command: command, npm_config_local_prefix: project = root, npm_config_cache: cache } = variables;

  // For a git URL, npm clones into its cache, installs there with a variable of its own set, and packs the result.
  const isInCache = cache !== undefined && realPath(root).startsWith(realPath(cache) + path.sep);
  const isGitUrl = isInCache || variables._PACOTE_NO_PREPARE_ !== undefined;

  if (command === 'pack' || command === 'publish' || variables.npm_config_install_links === 'true') return 'packing';
  if (isGitUrl) return 'packing';
  return realPath(project) === realPath(root) ? 'clone' : 'application';
}

module.exports = { prepareReason };
