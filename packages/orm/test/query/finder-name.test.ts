import { parseFinder, type FinderProperty } from '@sangreal/orm';

const kinds = {
  title: 'text',
  titleLike: 'text',
  orderNumber: 'ordered',
  notes: 'text',
  termsAndConditions: 'text',
  year: 'ordered',
  published: 'boolean',
  allowed: 'boolean',
  songs: 'collection',
  author: 'other',
};
const properties = Object.entries(kinds).map(([name, kind]) => ({ name, kind })) as FinderProperty[];

function read(name: string) {
  const finder = parseFinder(name, properties);
  if ('problem' in finder) return [finder.problem, finder.hint].filter(Boolean).join(' | ');

  const clauses = finder.clauses.map((each) => `${each.negated ? '!' : ''}${each.property} ${each.comparator}`);
  const flag = finder.flag && `${finder.flag.property}=${finder.flag.value}`;
  return [finder.action, flag, finder.sort, clauses.join(` ${finder.junction} `)].filter(Boolean).join(': ');
}

it.each([
  ['findByTitle', 'find: title Equals'],
  ['findByOrderNumberOrNotes', 'find: orderNumber Equals or notes Equals'],
  ['findAllByTermsAndConditionsAndYearBetween', 'findAll: termsAndConditions Equals and year Between'],
  ['findByTitleLike', 'find: titleLike Equals'],
  ['findByTitleLikeLike', 'find: titleLike Like'],
  ['countByYearNotEqual', 'count: year NotEqual'],
  ['countByYearNotInListAndNotesNotIlike', 'count: !year InList and !notes Ilike'],
  ['findByYearGreaterThanOrEqualOrNotesIsNull', 'find: year GreaterThanEquals or notes IsNull'],
  ['findByYearLessThanOrOrderNumber', 'find: year LessThan or orderNumber Equals'],
  ['findAllBySongsIsNotEmpty', 'findAll: songs IsNotEmpty'],
  ['findOrSaveByTitleAndAuthor', 'findOrSave: title Equals and author Equals'],
  ['listOrderByOrderNumber', 'listOrder: orderNumber'],
  ['findAllPublished', 'findAll: published=true'],
  ['findAllowed', 'find: allowed=true'],
  ['findAllAllowed', 'findAll: allowed=true'],
  ['findNotPublishedByAuthorOrYear', 'find: published=false: author Equals or year Equals'],
])('reads %s', (name, expected) => {
  expect(read(name)).toBe(expected);
});

it.each([
  ['findByTitel', /"Titel" is not a property.* \| Did you mean "Title"\?/],
  ['findByTitleAndYearGraterThan', /"YearGraterThan".*Did you mean "YearGreaterThan"/],
  ['findByTitleAndYearOrNotes', /mixes And with Or/],
  ['findOrCreateByYearLessThan', /only equality/],
  ['findOrSaveByTitleOrYear', /only equality/],
  ['findByYearLike', /Like does not apply to "year"/],
  ['findByTitleAnd', /missing at its end/],
  ['findBy', /missing at its end/],
  ['listOrderBySongs', /collection/],
  ['findAllPublishd', /not a boolean property \| Did you mean "Published"/],
])('explains what is wrong with %s', (name, expected) => {
  expect(read(name)).toMatch(expected);
});
