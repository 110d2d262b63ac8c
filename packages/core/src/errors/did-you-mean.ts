import { distance } from 'fastest-levenshtein';

// Comparing costs length times length, and a name can come from a request.
const LONGEST_NAME = 200;

/** The candidate that a misspelt name most likely meant, if any is close enough. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;

  const wanted = name.toLowerCase();
  let closest: string | undefined;
  let limit = Math.max(2, Math.floor(name.length / 4));

  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits > limit || edits >= name.length) continue;
    closest = candidate;
    limit = edits - 1;
  }
  return closest;
}

/** A hint such as `Did you mean "title"?`, or nothing when no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates);
  return closest === undefined ? undefined : `Did you mean "${closest}"?`;
}
