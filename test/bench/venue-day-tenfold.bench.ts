// Ten times a venue's day, once each. It needs 3.3 GB in the temporary folder, and about ten minutes.
import { type Finding, quick } from './measure.ts';
import { venueDayRows } from './venue-day-rows.ts';

export default (): Promise<Finding[]> => venueDayRows(quick ? 100_000 : 30_000_000, 1);
