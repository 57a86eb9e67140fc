/** Whatever stands between the first two fields is the log's delimiter: SOH, `|`, `^A` or another spelling. */
export const MESSAGE_START = /8=FIXT?\.\d\.\d(?:SP\d)?([^\d=][^=]{0,7}?)(?:9|35)=/;

/** The console's own log has a remark for what it did not act on, which may quote anything that a member sent. */
export const OWN_REMARK = /^# \d{4}-\S+-0[45]:00 /;

/** A session file's line within a FIX log, alone or after a time. The console's own log carries quotes that way. */
export function sessionLineIn(text: string): { readonly time: string; readonly json: string } | undefined {
  const [, time = '', json] =
    /^(\d{4}-\S+ +)?(\{\s*"type"\s*:\s*"(?:quote|order|cancel|replace|rmo|symbol|close|trade|cancelled|rli)".*)/s.exec(
      text,
    ) ?? [];
  return json === undefined ? undefined : { time: time.trim(), json };
}
