import type { Application } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { modelNames, sampleOf, type Sample } from '@sangreal/scaffolding';
import { findClass, type ExistingClass } from '../create/existing-classes';

/** What the template of a controller's test needs in order to save a row. Each `params` is source code. */
export interface TestSample {
  /** The rows that must be saved first, in order. */
  readonly parents: readonly { variable: string; domain: ExistingClass; params: string }[];
  readonly params: string;
  /** An empty form is invalid. */
  readonly needsValues: boolean;
  readonly versioned: boolean;
}

/** Nothing when valid values cannot be worked out, or when a row needs one of a plugin's class. */
export function testSample(application: Application, className: string): TestSample | undefined {
  const type = application.artefacts('domain').find(({ shortName }) => shortName === className)?.value;
  const sample = type && application.ambient.run(() => sampleOf(type, application));
  if (!sample) return undefined;

  const parents = [...new Map(parentsOf(sample).map((parent) => [parent.type, parent])).values()].map((parent) => ({
    variable: variableFor(parent),
    domain: findClass(application.root, 'domain', parent.type.name) as ExistingClass,
    params: paramsOf(parent),
  }));
  if (parents.some(({ domain }) => !domain)) return undefined;

  const { versioned } = describeDomain(sample.type, application);
  return { parents, params: paramsOf(sample), needsValues: sample.values.length > 0, versioned };
}

function parentsOf({ values }: Sample): Sample[] {
  return values.flatMap(([, value]) => (typeof value === 'string' ? [] : [...parentsOf(value), value]));
}

function variableFor({ type }: Sample): string {
  const { beanName } = modelNames(type);
  return ['subject', 'expect'].includes(beanName) ? `${beanName}Instance` : beanName;
}

function paramsOf({ values }: Sample): string {
  const quoted = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
  const entries = values.map(([path, value]) => {
    const code = typeof value === 'string' ? quoted(value) : `${variableFor(value)}.id`;
    return `${path.includes('.') ? quoted(path) : path}: ${code}`;
  });
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}
