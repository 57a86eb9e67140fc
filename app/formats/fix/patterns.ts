/** Whatever stands between the first two fields is the log's delimiter: SOH, `|`, `^A` or another spelling. */
export const MESSAGE_START = /8=FIXT?\.\d\.\d(?:SP\d)?([^\d=][^=]{0,7}?)(?:9|35)=/;

/** A session file's line within a FIX log. The console's own log carries quotes, halts and RMO changes that way. */
export function sessionLineIn(text: string): { readonly prefix: string; readonly json: string } | undefined {
  const at = text.search(/\{\s*"type"\s*:\s*"(quote|order|cancel|replace|rmo|symbol|close)"/);
  const prefix = text.slice(0, at);
  return at < 0 || /\d=/.test(prefix) || !text.trimEnd().endsWith('}') ? undefined : { prefix, json: text.slice(at) };
}
