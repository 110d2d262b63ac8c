import type { Application, ControllerRegistry } from '@sangreal/runtime';
import { choices, invalidRule, refuseUnknown, type AccessRule } from '../settings';
import type { Requirement, Roles } from './roles';

const WILDCARDS: Record<string, string> = { '/**': '(?:/.*)?', '**': '.*', '*': '[^/]*' };

interface Rule {
  readonly requirement: Requirement;
}

/** The setting `security.rules`, checked. */
export class ConfiguredRules {
  private readonly byUri: (Rule & { pattern: RegExp })[] = [];
  private readonly byName: (Rule & { controller: string; actions: readonly string[] | undefined })[] = [];

  constructor(
    private readonly application: Application,
    roles: Roles,
  ) {
    for (const [index, rule] of application.config.security.rules.entries()) {
      const where = `"security.rules[${index}]"`;
      const isByUri = 'uri' in Object(rule);
      refuseUnknown(Object(rule), isByUri ? ['uri', 'access'] : ['controller', 'action', 'access'], where);

      const requirement = roles.requirementOf(rule?.access, where);
      if (isByUri) this.addUri(String(rule.uri), requirement, where);
      else this.addName(rule, requirement, where);
    }
  }

  get hasUris(): boolean {
    return this.byUri.length > 0;
  }

  /** @param paths spellings of one path */
  forPath(paths: readonly string[]): Requirement | undefined {
    return this.byUri.find(({ pattern }) => paths.some((path) => pattern.test(path)))?.requirement;
  }

  forAction(controller: string, action: string): Requirement | undefined {
    return this.byName.find((rule) => rule.controller === controller && (rule.actions?.includes(action) ?? true))
      ?.requirement;
  }

  private addUri(uri: string, requirement: Requirement, where: string): void {
    if (!uri.startsWith('/') || /[$?|{}()#%\s]/.test(uri)) {
      const hint = 'Start with "/", and use * for one segment and ** for several.';
      throw invalidRule(where, `has the malformed uri "${uri}".`, hint);
    }

    const source = uri.replace(/(.)\/$/, '$1').replace(/\/\*\*(?=\/|$)|\*\*?|\W/g, (t) => WILDCARDS[t] ?? `\\${t}`);
    const pattern = new RegExp(`^${source}$`, 's');

    // A rule adds to @Secured, so this one would also close the pages that say permitAll.
    if (pattern.test('/\0') && pattern.test('/\0/\0')) {
      throw invalidRule(where, 'fits every URL.', 'Set "security.defaultAccess" instead.');
    }

    const earlier = this.byUri.find((rule) => rule.pattern.test(uri.replaceAll('**', '\0/\0').replaceAll('*', '\0')));
    if (earlier) throw unreachable(where);
    this.byUri.push({ pattern, requirement });
  }

  private addName(rule: AccessRule, requirement: Requirement, where: string): void {
    const { application } = this;
    const { controller } = rule;
    if (typeof controller !== 'string') throw invalidRule(where, 'needs a uri or a controller.');

    if (!application.artefact('controller', controller)) {
      const known = application.artefacts('controller').map(({ logicalName }) => logicalName);
      throw invalidRule(where, `names the unknown controller "${controller}".`, choices(controller, known));
    }

    const known = application.beans.get<ControllerRegistry>('controllerRegistry').actionNames(controller);
    const actions = 'action' in rule ? [rule.action].flat().map(String) : undefined;
    requireActions(actions ?? [], known, where);

    if ((actions ?? known).every((action) => this.forAction(controller, action))) throw unreachable(where);
    this.byName.push({ controller, actions, requirement });
  }
}

export function requireActions(names: readonly string[], known: readonly string[], where: string): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw invalidRule(where, `is for "${unknown}", which is no action.`, choices(unknown, known));
}

function unreachable(where: string): Error {
  return invalidRule(where, 'would never apply.', 'The first rule that fits wins, so put the narrower one first.');
}
