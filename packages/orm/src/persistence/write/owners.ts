import type { Members } from '../../associations/members';
import type { ToOne } from '../../associations/to-one';
import type { Row } from '../../connection/statement';
import type { ToOneProperty } from '../../model/properties';
import { layoutOf, peekHandle, stateOf } from '../entity-state';
import { idKey } from '../ids';
import type { Session } from '../session';

/** After a row was inserted, moved or deleted: tells the collections in memory that it has left or joined them. */
export function noteOwners(object: object, before: Row | undefined, after: Row | undefined, session: Session): void {
  for (const { property, column, index } of layoutOf(object).toOneSlots) {
    const { inverse, target, name } = property as ToOneProperty;
    if (!inverse) continue;

    const [from, to] = [column.codec.decode(before?.[index]), column.codec.decode(after?.[index])];
    if (from === to) continue;

    const handle = peekHandle(object, name) as ToOne | undefined;
    const known = [from, to].map((id) => (id === null ? undefined : session.find(target, id)));

    for (const owner of new Set([handle?.target, handle?.former, ...known])) {
      if (!owner) continue;

      const present = to !== null && idKey(target, stateOf(owner).id) === idKey(target, to);
      noteStored(owner, inverse.name, object, present, session);
    }
    if (handle) handle.former = undefined;
  }
}

export function noteStored(owner: object, name: string, member: object, present: boolean, session: Session): void {
  const members = peekHandle(owner, name) as Members | undefined;
  if (!members || members.writing) return;

  session.orm.transaction()?.onUndo(members.remember());
  members.noteStored(member, present);
}
