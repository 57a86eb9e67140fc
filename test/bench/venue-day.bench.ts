// A whole venue's day: 3,000,000 commands in 8,000 symbols.
import { type Finding, quick } from './measure.ts';
import { venueDayRows } from './venue-day-rows.ts';

export default (): Promise<Finding[]> => venueDayRows(quick ? 100_000 : 3_000_000, 3);
