import { runAfter, stops } from '../controllers/invoke-action';
import type { WebRequest } from '../dispatch/web-request';
import { andThen, attempt, type MaybePromise } from '../maybe-promise';
import type { OwnedFilter } from './filter-table';

type Step = () => MaybePromise<unknown>;

/**
 * Runs `before` of each filter, the action, `after` in reverse, the view, and `afterView` in reverse. A filter whose
 * `before` let the request through always gets its `afterView`.
 */
export function runFilters(
  webRequest: WebRequest,
  filters: readonly OwnedFilter[],
  action: Step,
  view: Step,
): MaybePromise<unknown> {
  let entered = 0;

  const before = (): MaybePromise<unknown> => {
    const next = filters[entered];
    if (!next) return andThen(action(), () => after(entered - 1));

    return andThen(next.filter.before?.call(next.owner), (verdict) => {
      if (stops(webRequest, verdict)) return undefined;
      entered++;
      return before();
    });
  };

  const after = (index: number): MaybePromise<unknown> => {
    const next = filters[index];
    if (!next?.filter.after) return next && after(index - 1);

    const verdict = runAfter(webRequest, (model) => next.filter.after!.call(next.owner, model));
    return andThen(verdict, (goesOn) => goesOn && after(index - 1));
  };

  const afterView = (failure: { error: unknown } | undefined): MaybePromise<unknown> => {
    const next = filters[--entered];
    if (!next && failure) throw failure.error;
    if (!next) return undefined;

    // One that fails does not skip the rest, and the first error is the one to report.
    const outcome = attempt(
      () => andThen(next.filter.afterView?.call(next.owner, failure?.error), () => failure),
      (error) => failure ?? { error },
    );
    return andThen(outcome, afterView);
  };

  const failure = attempt<{ error: unknown } | undefined>(
    () => andThen(before(), () => andThen(view(), () => undefined)),
    (error) => ({ error }),
  );
  return andThen(failure, afterView);
}
