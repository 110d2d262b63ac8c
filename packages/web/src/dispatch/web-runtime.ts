import { SangrealError, type Application, type Class, type MessageSource } from '@sangreal/core';
import type { ControllerRegistry } from '../controllers/controller-registry';
import { FilterTable } from '../filters/filter-table';
import { Formats } from '../http/formats';
import type { LinkGenerator } from '../links/link-generator';
import type { MappingTable } from '../mappings/mapping-table';
import type { ViewRenderer } from '../rendering/view-renderer';
import type { SessionCodec } from '../sessions/session-codec';
import type { SessionStore } from '../sessions/session-store';

/** The parts that a request needs, each looked up once: the bean `webRuntime`. Any of the beans may be replaced. */
export class WebRuntime {
  readonly formats: Formats;
  readonly trustedOrigins: ReadonlySet<string>;
  /** Beans that have been built, so that one in a field of a session bean is not stored with it. */
  readonly knownBeans = new WeakSet<object>();

  /** The classes of the objects that `chain` has handed on, by name. */
  readonly chainedClasses = new Map<string, Class>();
  private readonly found: Record<string, unknown> = {};

  constructor(readonly application: Application) {
    const { http, server } = application.config;
    const origins = [...http.trustedOrigins, ...(server.serverURL ? [server.serverURL] : [])];

    this.formats = new Formats(http.formats);
    this.trustedOrigins = new Set(origins.map((url) => new URL(url).origin));
  }

  get controllers(): ControllerRegistry {
    return this.bean('controllerRegistry');
  }

  get mappings(): MappingTable {
    return this.bean('urlMappings');
  }

  get links(): LinkGenerator {
    return this.bean('linkGenerator');
  }

  get filters(): FilterTable {
    return (this.found.filters ??= new FilterTable(this.application)) as FilterTable;
  }

  get sessionStore(): SessionStore {
    return this.bean('sessionStore');
  }

  get sessionCodec(): SessionCodec {
    return this.bean('sessionCodec');
  }

  get messages(): MessageSource {
    return this.bean('messageSource');
  }

  get views(): ViewRenderer {
    if (this.found.viewRenderer || this.application.beans.has('viewRenderer')) return this.bean('viewRenderer');

    throw new SangrealError('E_NO_VIEW_RENDERER', 'Views and tags need a view engine, and there is none.', {
      hint: 'Load the plugin "views", or define the bean "viewRenderer".',
    });
  }

  hasView(name: string): boolean {
    return this.application.beans.has('viewRenderer') && this.views.hasView(name);
  }

  private bean<T>(name: string): T {
    return (this.found[name] ??= this.application.beans.get(name)) as T;
  }
}
