import type { Application } from '@sangreal/core';
import { isEditable } from '../fields/editable';
import { findById, staticsOf } from '../model/domain-class';
import { classOf, fieldsOf, leavesOf, valueOf, type Field } from '../model/field';
import { idText } from '../model/identity';
import { membersOf } from '../model/members';
import { valueText } from '../model/value-text';
import { shortened, Wording } from '../model/wording';

/** How the stored row differs from an edit that came too late. */
export interface Conflict {
  /** The stored version. The form carries it, so that saving again succeeds. */
  readonly version: unknown;
  /** The stored value of each field that the edit would replace, by path. */
  readonly saved: ReadonlyMap<string, string>;
}

const conflicts = new WeakMap<object, Conflict>();

export function conflictOf(bean: object): Conflict | undefined {
  return conflicts.get(bean);
}

/** Compares an edited object with its row. It gives false when the row is gone. */
export async function recordConflict(bean: object, application: Application): Promise<boolean> {
  const type = classOf(bean);
  const wording = new Wording(application);
  const fields = leavesOf(fieldsOf(type, application)).filter(
    (field) => !field.secret && isEditable(field, bean, application),
  );

  const textsOf = async (object: object): Promise<string[]> => {
    const texts: string[] = [];
    for (const field of fields) texts.push((await textOf(object, field, wording)).replaceAll('\r\n', '\n'));
    return texts;
  };
  const edited = await textsOf(bean);

  return staticsOf(type).withNewSession(async () => {
    const stored = await findById(type, idText(bean, application), application);
    if (!stored) return false;

    const saved = (await textsOf(stored)).flatMap((text, index): [string, string][] =>
      text === edited[index] ? [] : [[fields[index]!.path, shortened(text, 2000) || wording.text('none.label')]],
    );
    conflicts.set(bean, { version: stored.version, saved: new Map(saved) });
    return true;
  });
}

async function textOf(bean: object, field: Field, wording: Wording): Promise<string> {
  const one = (value: unknown): string =>
    value === null ? '' : field.target ? wording.nameOf(value as object) : valueText(field, value, wording);
  if (field.kind === 'value' || field.kind === 'toOne') return one(await valueOf(bean, field));

  const texts = (await membersOf(bean, field)).entries.map(([key, member]) => (key ? `${key}: ` : '') + one(member));
  return (field.stored?.shape === 'list' ? texts : texts.sort()).join(', ');
}
