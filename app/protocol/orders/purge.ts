import { FEED_SYMBOL } from '../pitch/codec.ts';
import { symbolOf } from './commands.ts';
import { REASON, type Reason, RequestError } from './request.ts';

/** A Purge Request of FIX or BOE. FIX gives the MPID in OnBehalfOfCompID. */
export interface PurgeFields {
  readonly MassCancelInst?: string;
  readonly MassCancelID?: string;
  readonly ClearingFirm?: string;
  readonly Symbol?: string;
  readonly SymbolSfx?: string;
  readonly MatchingUnit?: string;
  /** With a space between each two. */
  readonly RiskGroupIDs?: string;
}

export interface Purge {
  readonly symbol: string | undefined;
  readonly groups: readonly number[];
  readonly reportsEach: boolean;
  readonly summarises: boolean;
  readonly locksOut: boolean;
}

export type PurgeAnswer = { readonly id: string | undefined } & (
  | { readonly cancelled: number }
  | { readonly reason: Reason; readonly text: string }
);

const INSTRUCTION = /^([AF])(?:([MSB])([NL])?)?$/;
const MAX_GROUPS = 10;
const MAX_ID_LENGTH = 20;

export function purgeOf(member: string, fields: PurgeFields): Purge {
  const { MassCancelInst = '', MassCancelID, ClearingFirm, RiskGroupIDs } = fields;
  const [, filter, style = 'M', lockout] = INSTRUCTION.exec(MassCancelInst) ?? [];
  const symbol = symbolOf(fields);
  const groups = RiskGroupIDs ? RiskGroupIDs.split(' ').map(riskGroupOf) : [];
  const unit = Number(fields.MatchingUnit ?? 0);
  if (!filter) throw new RequestError('MassCancelInst is A or F, then M, S or B, then N or L.');
  if (filter === 'F' && ClearingFirm !== member) throw new RequestError(`With F, give this port's MPID, ${member}.`);
  if (lockout === 'L' && filter !== 'F') throw new RequestError('A lockout needs the MPID filter F.');
  if (style !== 'M' && !MassCancelID) throw new RequestError('A summary needs a MassCancelID.');
  if ((MassCancelID?.length ?? 0) > MAX_ID_LENGTH) {
    throw new RequestError(`MassCancelID is longer than ${MAX_ID_LENGTH} characters.`);
  }
  if (symbol === undefined ? fields.SymbolSfx !== undefined : !FEED_SYMBOL.test(symbol)) {
    throw new RequestError('A symbol is 1 to 8 ASCII characters.', REASON.unsupportedSymbol);
  }
  if (unit !== 0 && symbol) throw new RequestError('Give a Symbol or a MatchingUnit, not both.');
  if (unit !== 0 && unit !== 1) throw new RequestError('The only matching unit is 1.');
  if (groups.length > MAX_GROUPS) throw new RequestError(`A purge names at most ${MAX_GROUPS} risk groups.`);
  if (lockout === 'L' && symbol && groups.length > 0) {
    throw new RequestError('A lockout is of a symbol or of risk groups, not both.');
  }
  return { symbol, groups, reportsEach: style !== 'S', summarises: style !== 'M', locksOut: lockout === 'L' };
}

export function riskGroupOf(text: string): number {
  const group = /^\d{1,5}$/.test(text) ? Number(text) : 0;
  if (group < 1 || group > 65_535) throw new RequestError('A RiskGroupID is a whole number from 1 to 65535.');
  return group;
}
