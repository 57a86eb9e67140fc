import { COMMAND_TYPES } from '../../protocol/command-fields.ts';

/** Whatever stands between the first two fields is the log's delimiter: SOH, `|`, `^A` or another spelling. */
export const MESSAGE_START = /8=FIXT?\.\d\.\d(?:SP\d)?([^\d=][^=]{0,7}?)(?:9|35)=/;

/** The console's own log has a remark for what it did not act on, which may quote anything that a member sent. */
export const OWN_REMARK = /^# \d{4}-\S+-0[45]:00 /;

const TYPES = [...COMMAND_TYPES, 'trade', 'cancelled', 'rli'].join('|');
const SESSION_LINE = new RegExp(String.raw`^(\d{4}-\S+ +)?(\{\s*"type"\s*:\s*"(?:${TYPES})".*)`, 's');

/** A session file's line within a FIX log, alone or after a time. The console's own log carries quotes that way. */
export function sessionLineIn(text: string): { readonly time: string; readonly json: string } | undefined {
  const [, time = '', json] = SESSION_LINE.exec(text) ?? [];
  return json === undefined ? undefined : { time: time.trim(), json };
}
