import { messageOf, SangrealError, type Class } from '@sangreal/core';
import { Domain, Models, withTransaction, type DomainValues } from '@sangreal/orm';
import { requireDomainClass } from '../application/assemble';
import { Host } from '../application/host';
import { mustAwait } from '../lifecycle/awaited';
import { show } from '../lifecycle/show';

/** What `create` takes, or an object that is already made. */
export type Row<T> = T | DomainValues<T>;

/** One saved object for each row, so that `const [blue] = await mockDomain(...)` needs no check. */
export type Saved<T, Rows extends readonly unknown[]> = { -readonly [Index in keyof Rows]: T };

/** Saves rows in the test's database, all or none. An invalid row is an error. */
export function mockDomain<T extends Domain<unknown>, Rows extends readonly unknown[] | [] = []>(
  type: new () => T,
  rows?: { readonly [Index in keyof Rows]: Row<NoInfer<T>> },
): Promise<Saved<T, Rows>> {
  return mustAwait('mockDomain', () => saveRows('mockDomain', type, rows ?? []) as Promise<Saved<T, Rows>>);
}

export async function saveRows(user: string, type: Class, rows: readonly unknown[]): Promise<unknown[]> {
  requireDomainClass(type, user);
  if (!Models.of(Host.current(user).application).find(type)) {
    throw new SangrealError('E_NOT_A_DOMAIN_CLASS', `${type.name} is not in app/domain, so it has no table.`, {
      hint: `Add it to the test's options: { domains: [${type.name}] }.`,
    });
  }
  if (!Array.isArray(rows)) {
    throw new SangrealError('E_INVALID_ROW', `${user} takes a list of rows, not ${show(rows)}.`);
  }

  return withTransaction(async () => {
    const saved = [];
    for (const [index, row] of rows.entries()) {
      try {
        const object = row instanceof type ? (row as Domain) : create(type, row as object);
        saved.push(await object.save({ failOnError: true }));
      } catch (error) {
        throw new SangrealError(
          'E_INVALID_ROW',
          `${user} could not save row ${index + 1} of ${type.name}: ${messageOf(error)}`,
        );
      }
    }
    return saved;
  });
}

export function create(type: Class, values: object | undefined): Domain {
  return (type as unknown as { create(values: unknown): Domain }).create(values);
}
