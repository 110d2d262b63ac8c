import { malformed } from '../http/http-error';
import { refuseNul } from '../http/url-text';
import type { ParameterTree, Values } from '../params/parameter-tree';
import { addUrlEncoded } from '../params/url-encoded';
import { charsetOf, decodeAs, decodeBody, isUtf8Name } from './charsets';

/** Parses a URL-encoded body. Its charset is that of the bytes behind the escapes. */
export function parseForm(bytes: Buffer, contentType: string | undefined, tree: ParameterTree): Values {
  const charset = charsetOf(contentType);
  if (!charset || isUtf8Name(charset)) return addUrlEncoded(tree, decodeBody(bytes, contentType)).build();

  const decode = (text: string): string => {
    if (/%(?![\da-f]{2})/i.test(text)) throw malformed('The request has a percent-escape that is broken.');

    const unescaped = text.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return refuseNul(decodeAs(Buffer.from(unescaped, 'latin1'), charset));
  };
  return addUrlEncoded(tree, bytes.toString('latin1'), decode).build();
}
