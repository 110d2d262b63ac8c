/** A name as it appears in a URL, such as `loud-weather`. */
export const SLUG = /[a-z0-9]+(-[a-z0-9]+)*/;

export function slugOf(name: string): string {
  const plain = name.normalize('NFD').replace(/\p{Mark}/gu, '');
  return (plain.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-');
}
