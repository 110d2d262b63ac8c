import { closestName, didYouMean } from '../errors/did-you-mean';
import { SangrealError } from '../errors/sangreal-error';
import { isPlainObject } from '../plain-object';
import { BuiltInPlugin, type Plugin } from '../plugins/plugin';
import { forEnvironment, mergeSettings, type SettingsTree } from './merge';
import { convertText, inferValue } from './text-values';

/** What the plugins say of their settings: which exist, and what their values are like. */
export class SettingRules {
  readonly defaults: SettingsTree = {};
  /** What looks like a mistake, but may be the application's own setting. */
  readonly doubts: string[] = [];
  private readonly frameworkSections = new Set<string>();
  private readonly open: readonly string[];
  private readonly keptOut: readonly string[];

  constructor(plugins: readonly Plugin[], environment: string) {
    for (const plugin of plugins) {
      const defaults = forEnvironment(plugin.defaultConfig ?? {}, environment);
      mergeSettings(this.defaults, defaults);
      if (plugin instanceof BuiltInPlugin) Object.keys(defaults).forEach((name) => this.frameworkSections.add(name));
    }

    this.open = plugins.flatMap(({ openSettings = [] }) => openSettings);
    this.keptOut = environment === 'test' ? plugins.flatMap(({ serviceSettings = [] }) => serviceSettings) : [];
  }

  isOpen(path: string): boolean {
    return this.open.some((open) => path === open || path.startsWith(`${open}.`));
  }

  /**
   * The settings, with any text converted to the type of the value that it will replace.
   * @param source.isText whether it can hold nothing but text, unlike JSON
   */
  typed(
    settings: SettingsTree,
    current: unknown,
    source: { name: string; isText: boolean },
    prefix = '',
  ): SettingsTree {
    const convert = (path: string, value: unknown, earlier: unknown): unknown => {
      if (isPlainObject(value)) return this.typed(value, earlier, source, `${path}.`);
      if (typeof value !== 'string') return value;
      if (this.isOpen(path)) return source.isText ? inferValue(value) : value;

      const isTextAlready = !source.isText && typeof (earlier ?? '') === 'string';
      return isTextAlready ? value : convertText(value, earlier, `"${path}" in ${source.name}`);
    };

    const entries = Object.entries(settings).map(([name, value]) => {
      const earlier = isPlainObject(current) && Object.hasOwn(current, name) ? current[name] : undefined;
      return [name, convert(prefix + name, value, earlier)];
    });
    return Object.fromEntries(entries) as SettingsTree;
  }

  /** Tests drop their tables, so a source that every environment shares must not point them at a real service. */
  keepFromTests(settings: SettingsTree): SettingsTree {
    for (const path of this.keptOut) {
      const names = path.split('.');
      const group = names.slice(0, -1).reduce((node: unknown, name) => Object(node)[name], settings);
      if (isPlainObject(group)) delete group[names.at(-1)!];
    }
    return settings;
  }

  /** Throws on a misspelt setting of the framework's, and notes a doubt where it cannot be sure. */
  check(settings: SettingsTree, source: string): void {
    for (const [name, value] of Object.entries(settings)) {
      if (Object.hasOwn(this.defaults, name)) {
        this.checkKnown(name, value, this.defaults[name], source);
        continue;
      }

      const meant = this.sectionMeantBy(name, value);
      if (meant) this.doubts.push(`Nothing reads the setting "${name}" in ${source}. ${meant}`);
    }
  }

  private checkKnown(path: string, value: unknown, known: unknown, source: string): void {
    if (!isPlainObject(known) || Object.keys(known).length === 0 || this.isOpen(path) || value === undefined) return;

    const isFrameworks = this.frameworkSections.has(path.split('.')[0]!);
    if (!isPlainObject(value)) {
      if (!isFrameworks) return;
      throw new SangrealError('E_INVALID_CONFIG', `"${path}" in ${source} is a group of settings, not one value.`, {
        hint: `It has ${Object.keys(known).join(', ')}.`,
      });
    }

    for (const [name, inner] of Object.entries(value)) {
      if (Object.hasOwn(known, name)) {
        this.checkKnown(`${path}.${name}`, inner, known[name], source);
        continue;
      }

      const closest = closestName(name, Object.keys(known));
      const problem = `There is no setting "${path}.${name}", which ${source} gives.`;
      const hint = closest ? `Did you mean "${path}.${closest}"?` : `"${path}" has ${Object.keys(known).join(', ')}.`;

      if (closest && isFrameworks) throw new SangrealError('E_UNKNOWN_SETTING', problem, { hint });
      if (closest || isFrameworks) this.doubts.push(`${problem} ${hint}`);
    }
  }

  // `blog` is as close to `log` as `logs` is, so what a group holds decides.
  private sectionMeantBy(name: string, value: unknown): string | undefined {
    const fitting = Object.entries(this.defaults).filter(([section, known]) => {
      if (section.toLowerCase() === name.toLowerCase()) return true;
      if (!isPlainObject(value)) return !isPlainObject(known);

      const names = Object.keys(value);
      return isPlainObject(known) && names.length > 0 && names.every((inner) => Object.hasOwn(known, inner));
    });

    // JSON has no dotted paths, as `.properties` has.
    const [first = '', ...rest] = name.split('.');
    if (rest.length > 0 && Object.hasOwn(this.defaults, first)) return `Write it inside the group "${first}".`;
    return didYouMean(name, Object.keys(Object.fromEntries(fitting)));
  }
}
