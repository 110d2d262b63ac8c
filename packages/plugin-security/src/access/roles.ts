import { didYouMean } from '@sangreal/runtime';
import { invalidRule } from '../settings';

/** Whom a rule lets in: nobody for an empty list, else whoever has one of the roles. */
export type Requirement = 'permitAll' | 'isAuthenticated' | readonly string[];

const KEYWORDS = new Map<unknown, Requirement>([
  ['permitAll', 'permitAll'],
  ['isAuthenticated', 'isAuthenticated'],
  ['denyAll', []],
]);

/** The roles that an application declares. Any other name is a mistake, and never just a role that nobody has. */
export class Roles {
  private readonly included: ReadonlyMap<string, readonly string[]>;

  constructor(declared: Readonly<Record<string, readonly string[]>>) {
    this.included = new Map(Object.entries(declared));

    for (const [role, others] of this.included) {
      const where = `"security.roles.${role}"`;
      if (!/^\w+$/.test(role) || KEYWORDS.has(role)) throw invalidRule(where, 'cannot be the name of a role.');
      if (!Array.isArray(others)) throw invalidRule(where, 'must list the roles that it includes, or be [].');
      for (const other of others) this.require(other, where);
    }
  }

  /** These roles, and all that they include. */
  expand(roles: readonly string[]): ReadonlySet<string> {
    // A set visits what is added to it on the way.
    const all = new Set(roles);
    for (const role of all) this.included.get(role)?.forEach((other) => all.add(other));
    return all;
  }

  /** A role or a list of them, checked. */
  listOf(given: unknown, where: string): string[] {
    const roles = [given].flat();
    if (roles.length === 0) throw invalidRule(where, 'names no role.');
    return roles.map((role) => this.require(role, where));
  }

  requirementOf(access: unknown, where: string): Requirement {
    const words = [access].flat();
    const keyword = words.find((word) => KEYWORDS.has(word));

    if (keyword === undefined) return this.listOf(words, where);
    if (words.length > 1) throw invalidRule(where, `has "${String(keyword)}", which must stand alone.`);
    return KEYWORDS.get(keyword)!;
  }

  private require(role: unknown, where: string): string {
    if (typeof role !== 'string') throw invalidRule(where, 'needs a role, or permitAll, isAuthenticated or denyAll.');
    if (this.included.has(role)) return role;

    const known = [...this.included.keys(), ...KEYWORDS.keys()] as string[];
    const hint = didYouMean(role, known) ?? `Declare it in Config.ts: security: { roles: { ${role}: [] } }.`;
    throw invalidRule(where, `names the unknown role "${role}".`, hint);
  }
}
