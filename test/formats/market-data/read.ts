import { openFiles } from '../../../app/formats/open.ts';
import { summarize } from '../../../app/replay/summary.ts';
import { displayPrice } from '../../../engine/index.ts';
import { type Files, jsonLines, play } from '../files.ts';

const shown = (price) => (price ? displayPrice(price) : '-');

export const named = (files: Files) =>
  Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));

/** Each change of the top of the book that market data builds by itself. */
export async function topsOf(files, options = {}) {
  const { events } = await play(files, options);
  return events.filter(({ type }) => type === 'nbbo').map(({ bid, ask }) => `${shown(bid)} x ${shown(ask)}`);
}

/** Each away quote and halt that it gives beside orders. */
export async function awayOf(files: Files) {
  const { commands } = await play({ ...files, orders: jsonLines({ type: 'rmo', member: 'RETL', status: 'approved' }) });
  return commands.slice(1).map(({ bid = '-', ask = '-', status }) => status ?? `${bid} x ${ask}`);
}

export const summaryOf = async (files: Files | string[]) =>
  summarize(await openFiles(Array.isArray(files) ? files : named(files)), 'byx-2025');
