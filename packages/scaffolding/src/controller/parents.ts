import { camelCase, type Application, type Class } from '@sangreal/core';
import type { ConditionNode } from '@sangreal/orm';
import { textOf } from '@sangreal/views';
import type { Controller } from '@sangreal/web';
import { filterCondition } from '../list/list-query';
import { fieldsOf, type Field } from '../model/field';

/** The association that a variable of a nested resource stands for: `artistId`, in `/artists/5/albums`, is `artist`. */
export function parentField(type: Class, variable: string, application: Application): Field | undefined {
  const associations = fieldsOf(type, application).filter(({ kind }) => kind === 'toOne' || kind === 'toMany');
  const byClass = associations.filter(({ target }) => `${camelCase(target?.name ?? '')}Id` === variable);
  return associations.find(({ name }) => `${name}Id` === variable) ?? (byClass.length === 1 ? byClass[0] : undefined);
}

/** The variables of the request's path that name a parent, each with its association and value. */
export function parentsOf(type: Class, { webRequest }: Controller): [variable: string, field: Field, id: string][] {
  return Object.entries(webRequest.match?.variables ?? {}).flatMap(([variable, id]): [string, Field, string][] => {
    const field = variable.endsWith('Id') ? parentField(type, variable, webRequest.application) : undefined;
    return field ? [[variable, field, textOf(id)]] : [];
  });
}

export function parentConditions(type: Class, controller: Controller): ConditionNode[] {
  return parentsOf(type, controller).map(([, field, id]) =>
    filterCondition(field, id, controller.webRequest.application),
  );
}

export function parentParams(type: Class, controller: Controller): Record<string, string> {
  return Object.fromEntries(parentsOf(type, controller).map(([variable, , id]) => [variable, id]));
}
