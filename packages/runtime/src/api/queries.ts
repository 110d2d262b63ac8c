export { escapeLike, QuerySyntaxError, sql } from '@sangreal/orm';
export type {
  Argument,
  CacheStore,
  Condition,
  Criteria,
  DetachedQuery,
  FetchPath,
  ListOptions,
  NamedQueries,
  PagedResult,
  PropertyPath,
  PropertyValues,
  Query,
  QueryOptions,
  SqlFragment,
  Subject,
  Subquery,
} from '@sangreal/orm';
