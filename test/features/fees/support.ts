import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';

export const RATES = {
  retail: { code: 'ZA', rate: '-0.0025' },
  rpi: { code: 'ZP', rate: '0.00251' },
  hidden: { code: 'ZH', rate: '0.0024' },
  add: { code: 'B', rate: '0.002' },
  remove: { code: 'BB', rate: '-0.0002' },
};

export const rowsIn = ({ files }, file) => parse(readFileSync(files.pathOf(file)), { columns: true });
