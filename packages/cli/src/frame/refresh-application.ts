import path from 'node:path';
import { frameworkRoot, readManifest } from '@sangreal/core';
import { refreshTypes } from '../check/refresh-types';
import { linkPlugins } from '../plugins/link-plugins';
import type { CommandContext } from './command-context';
import { installedCopy, linkRunningCopy } from './own-copy';
import { frameworkDependency } from './project';

type Step = (context: CommandContext<unknown, unknown>) => void | Promise<void>;

const STEPS: readonly Step[] = [restoreLink, linkPlugins, refreshTypes];

/** Rebuilds what git ignores. It runs before each command in an application, and after a generator has written. */
export async function refreshApplication(context: CommandContext<unknown, unknown>): Promise<void> {
  for (const step of STEPS) await step(context);
}

// A clone of an application that points at this checkout, as the examples do, needs no install of its own.
function restoreLink({ root }: { root: string }): void {
  const wanted = frameworkDependency(readManifest(root));
  if (!wanted?.startsWith('file:') || path.resolve(root, wanted.slice('file:'.length)) !== frameworkRoot()) return;
  if (!installedCopy(root)) linkRunningCopy(root);
}
