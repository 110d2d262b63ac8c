import { Context, ContextKey, type Config, type Resources } from '@sangreal/core';
import { Orm, type StatementEvent } from '@sangreal/orm';
import { paramsWithoutSecrets, pathWithoutSecrets } from '@sangreal/web';
import type { ErrorPage, PageDecorator, WebRequest } from '@sangreal/web';
import { errorPage, type RequestFacts } from '../error-page/error-page';
import type { BrowserRefresh } from './browser-refresh';

/** The latest statements of a request, and how many it has run in all. */
const STATEMENTS = new ContextKey<{ latest: StatementEvent[]; count: number }>('statements');
const MOST_STATEMENTS = 50;

/** What an application gets under `run-app` in development: the error page, and the refresh script in its pages. */
export function developmentBeans(browsers: BrowserRefresh): Resources {
  return (beans, application) => {
    const { root, config } = application;
    const decorate: PageDecorator = (page, request) => browsers.addScript(page, request, baseOf(config));
    const page: ErrorPage = {
      render: (error, webRequest) => errorPage(error, { root, base: baseOf(config), request: factsOf(webRequest) }),
    };

    beans.value('pageDecorator', decorate);
    if (!beans.has('errorPage')) beans.value('errorPage', page);
    Orm.find(application)?.database.onStatement(record);
  };
}

/** The path under which the application lives, with no slash at its end. */
export function baseOf(config: Config | undefined): string {
  return config?.server.contextPath.replace(/\/$/, '') ?? '';
}

function record(statement: StatementEvent): void {
  const unit = Context.find()?.unit;
  if (!unit) return;

  const statements = unit.get(STATEMENTS) ?? { latest: [], count: 0 };
  unit.set(STATEMENTS, statements);
  statements.count++;
  if (statements.latest.push(statement) > MOST_STATEMENTS) statements.latest.shift();
}

function factsOf(webRequest: WebRequest): RequestFacts {
  const { request, controllerName, actionName, context } = webRequest;
  const { latest = [], count = 0 } = context.get(STATEMENTS) ?? {};

  return {
    line: `${request.method} ${pathWithoutSecrets(webRequest)}`,
    action: controllerName && [controllerName, actionName].filter(Boolean).join('.'),
    params: paramsWithoutSecrets(webRequest),
    statements: latest,
    statementCount: count,
  };
}
