/* eslint-disable @typescript-eslint/no-empty-object-type */

/** Each controller's logical name, with the union of its actions' names. Generated types fill it. */
export interface ControllerActions {}

/** Each URL mapping's name, as a key. Generated types fill it. */
export interface NamedMappings {}

type OrString<Name> = [Name] extends [never] ? string : Name;

/** The logical name of one of the application's controllers. */
export type ControllerName = OrString<keyof ControllerActions>;
/** The name of an action of a controller; by default, of any. */
export type ActionName<Name = keyof ControllerActions> = OrString<ControllerActions[Name & keyof ControllerActions]>;
/** The name of one of the application's URL mappings. */
export type MappingName = OrString<keyof NamedMappings>;

/** A controller with one of its own actions, or an action of the current controller. */
export type ActionTarget<Action extends string | undefined = ActionName> = [keyof ControllerActions] extends [never]
  ? { controller?: string | undefined; action?: string | undefined }
  : | { [Name in ControllerName]: { controller: Name; action?: ActionName<Name> | undefined } }[ControllerName]
    | { controller?: undefined; action?: Action | undefined };

export interface LinkOptions {
  id?: string | number | bigint | null | undefined;
  /** They fill the mapping's variables; the rest make the query. */
  params?: object | undefined;
  /** A named mapping. */
  mapping?: MappingName | undefined;
  /** A domain object, for the controller of its class's name and its id; or a controller's name. */
  resource?: object | string | undefined;
  /** The HTTP method that will be used, which chooses among mappings that differ only by it. */
  method?: string | undefined;
  /** A path inside the application; `contextPath` is put before it. */
  uri?: string | undefined;
  /** A whole URL, used as it is. */
  url?: string | undefined;
  fragment?: string | undefined;
  /** Starts the link with `serverURL`. */
  absolute?: boolean | undefined;
  /** Starts the link with this in place of `serverURL`. */
  base?: string | undefined;
}

/** Where a link or a redirect leads. */
export type LinkTarget<Action extends string | undefined = ActionName> = ActionTarget<Action> & LinkOptions;

/** A link target whose names are known only at run time. */
export interface AnyLinkTarget extends Omit<LinkOptions, 'mapping'> {
  controller?: string | undefined;
  action?: string | undefined;
  mapping?: string | undefined;
}

/** A file in `public/`. */
export interface ResourceTarget {
  dir?: string | undefined;
  file?: string | undefined;
  absolute?: boolean | undefined;
  base?: string | undefined;
}
