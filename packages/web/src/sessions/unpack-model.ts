import type { Class } from '@sangreal/core';
import { bindData, errorsOf, FieldError, ObjectError, propertyOf } from '@sangreal/validation';
import { boundClasses } from '../controllers/bound-classes';
import { isDomainClass } from '../controllers/domain-class';
import type { WebRequest } from '../dispatch/web-request';
import type { Values } from '../params/parameter-tree';
import type { Packed, PackedError, PackedObject, PackedRecord } from './pack-model';

/** Makes a model again from what `ModelPacker` gave. */
export class ModelUnpacker {
  private readonly objects: unknown[] = [];

  constructor(private readonly webRequest: WebRequest) {}

  async record(packed: PackedRecord): Promise<Values> {
    return Object.fromEntries(await this.entries(packed));
  }

  // One at a time, because a later value may refer to an earlier object.
  private async entries(packed: PackedRecord): Promise<[string, unknown][]> {
    const entries: [string, unknown][] = [];
    for (const [key, value] of packed) entries.push([key, await this.unpack(value)]);
    return entries;
  }

  private async unpack(packed: Packed): Promise<unknown> {
    switch (packed[0]) {
      case 'data':
        return packed[1];
      case 'again':
        return this.objects[packed[1]];
      case 'list':
        return (await this.entries(packed[1].map((element) => ['', element]))).map(([, element]) => element);
      case 'record':
        return this.record(packed[1]);
      case 'map':
        return new Map(await this.entries(packed[1]));
      case 'object':
        return this.unpackObject(packed[1]);
    }
  }

  /** Null for a row that has gone, and plain data for a class that has. */
  private async unpackObject({ class: name, id, values, errors }: PackedObject): Promise<unknown> {
    const type = this.classNamed(name);
    const object = await this.objectFor(type, id);
    this.objects.push(object);

    const entries = await this.entries(values);
    if (!object) return null;

    for (const [property, value] of entries) assign(object as Values, property, value);
    if (type) for (const error of errors) restoreError(object, error);
    return object;
  }

  private async objectFor(type: Class | undefined, id: unknown): Promise<object | null> {
    if (id !== undefined) return isDomainClass(type) ? type.get(id) : null;
    return type ? this.webRequest.application.beans.inject(new (type as new () => object)()) : {};
  }

  // Another process may have stored the model, so the classes that were chained here are not enough.
  private classNamed(name: string): Class | undefined {
    const { application, runtime } = this.webRequest;
    const { controllers, chainedClasses } = runtime;
    if (chainedClasses.has(name)) return chainedClasses.get(name);

    const actions = application
      .artefacts('controller')
      .flatMap(({ logicalName }) =>
        controllers.actionNames(logicalName).map((one) => controllers.action(logicalName, one)),
      );
    return boundClasses(application, actions).find((type) => type.name === name);
  }
}

function assign(object: Values, name: string, value: unknown): void {
  const association = object[name] as { then?: unknown; set(value: unknown): void } | null | undefined;

  if (typeof association?.then !== 'function') object[name] = value;
  else association.set(Array.isArray(value) ? value.filter((member) => member !== null) : value);
}

function restoreError(object: object, { message, field, ...rest }: PackedError): void {
  const errors = errorsOf(object);

  // Input that did not convert is bound again, so that it goes on blocking a save.
  if (rest.code === 'typeMismatch' && field && rest.rejectedValue && propertyOf(object.constructor as Class, field)) {
    bindData(object, { [field]: rest.rejectedValue });
    if (errors.hasFieldErrors(field)) return;
  }

  const details = { ...rest, objectName: errors.objectName, codes: [], defaultMessage: '{0}', arguments: [message] };
  const usual = { constraint: rest.code, rejectedValue: undefined, bindingFailure: false };
  errors.add(field === undefined ? new ObjectError(details) : new FieldError({ ...usual, ...details, field }));
}
