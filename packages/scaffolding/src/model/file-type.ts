export interface FileType {
  readonly mediaType: string;
  readonly extension: string;
}

// Only formats that cannot hold a script. SVG and HTML are left out on purpose: anyone may have uploaded them.
const SIGNATURES: readonly (FileType & { readonly start: RegExp })[] = [
  { start: /^89504e470d0a1a0a/, mediaType: 'image/png', extension: 'png' },
  { start: /^ffd8ff/, mediaType: 'image/jpeg', extension: 'jpg' },
  { start: /^474946383[79]61/, mediaType: 'image/gif', extension: 'gif' },
  { start: /^52494646.{8}57454250/, mediaType: 'image/webp', extension: 'webp' },
  { start: /^255044462d/, mediaType: 'application/octet-stream', extension: 'pdf' },
  { start: /^504b0304/, mediaType: 'application/octet-stream', extension: 'zip' },
];

/** What stored bytes are, by how they begin. A column keeps neither the name nor the type that an upload claimed. */
export function fileTypeOf(bytes: Buffer): FileType {
  const start = bytes.toString('hex', 0, 12);
  return (
    SIGNATURES.find((type) => type.start.test(start)) ?? { mediaType: 'application/octet-stream', extension: 'bin' }
  );
}
