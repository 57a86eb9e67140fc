/*
 * Three days in two months under byx-2025, small enough to work by hand. Spreads are in basis points of the midpoint.
 *
 *   day     Retail Order              NBBO           fill         from           improvement  effective  quoted
 *   Oct 30  RETL Type 1 sell   500    9.95 x 10.05   200 at 9.98  hidden         $ 6.00        40        100
 *                                                    100 at 9.96  RPI            $ 1.00        80        100
 *   Nov 2   MOCK Type 1 buy    400   19.95 x 20.05   400 at 20.02 step-up past   $12.00        20         50
 *                                                                 20.03: $4 added
 *           RETL Type 2 sell 7,500                   600 at 19.95 at the quote: outside the Program
 *   Nov 3   RETL Type 1 sell 7,501    0.49 x 0.51    1,000 at 0.4901 RPI         $ 0.10       396        400
 *           MOCK Type 1 sell   100    9.95 x 10.05   100 at 9.96  step-up to the $ 1.00        80        100
 *                                                                 order's limit
 *
 *   day     orders  entered  executed  improvement  venue volume  shares x effective  shares x quoted  RLI on
 *   Oct 30  1          500     300     $ 7.00       1,000          16,000              30,000          ABC buy 10 min
 *   Nov 2   2        7,900     400     $12.00       1,000           8,000              20,000          XYZ sell 20 min
 *   Nov 3   2        7,601   1,100     $ 1.10       2,000         404,000             410,000          PNY buy 5 min
 *   all     5       16,001   1,800     $20.10       4,000         428,000             460,000          of 3 hours
 *
 * A Retail Order from LIQD, which is no RMO, is rejected and so counts nowhere.
 */
const order = (id: string, member: string, symbol: string, side: string, qty: number, price: string, more = {}) => ({
  ...{ type: 'order', id, member, symbol, side, qty, price },
  ...more,
});
const quote = (symbol: string, bid: string, ask: string) => ({ type: 'quote', symbol, bid, ask });
const day = (date: string, offset: string, commands: [string, object][]) =>
  [...commands, ['10:30', { type: 'close' }] as const].map(([at, command]) => ({
    ...command,
    time: `${date}T${at}:00${offset}`,
  }));

export const APPROVALS = ['RETL', 'MOCK'].map((member) => ({ type: 'rmo', member, status: 'approved' }));

export const DAYS = [
  day('2026-10-30', '-04:00', [
    ['09:30', quote('ABC', '9.95', '10.05')],
    ['09:31', order('rpi-1', 'LIQD', 'ABC', 'buy', 100, '9.96', { rpi: true })],
    ['09:32', order('hidden-1', 'LIQD', 'ABC', 'buy', 200, '9.98', { display: false })],
    ['09:41', order('retail-1', 'RETL', 'ABC', 'sell', 500, '9.95', { retail: 1 })],
    ['09:42', order('refused', 'LIQD', 'ABC', 'sell', 900, '9.95', { retail: 1 })],
    ['09:43', order('plain-1', 'LIQD', 'ABC', 'sell', 700, '10.04')],
    ['09:44', order('plain-2', 'BANK', 'ABC', 'buy', 700, '10.04')],
  ]),
  day('2026-11-02', '-05:00', [
    ['09:30', quote('XYZ', '19.95', '20.05')],
    ['09:30', order('hidden-2', 'BANK', 'XYZ', 'sell', 100, '20.03', { display: false })],
    ['09:30', order('step-1', 'LIQD', 'XYZ', 'sell', 400, '20.04', { rpi: true, stepUp: '0.03' })],
    ['09:50', order('retail-2', 'MOCK', 'XYZ', 'buy', 400, '20.05', { retail: 1 })],
    ['09:52', order('shown-1', 'BANK', 'XYZ', 'buy', 600, '19.95')],
    ['09:53', order('retail-3', 'RETL', 'XYZ', 'sell', 7_500, '19.95', { retail: 2 })],
  ]),
  day('2026-11-03', '-05:00', [
    ['09:30', quote('PNY', '0.49', '0.51')],
    ['09:30', quote('ABC', '9.95', '10.05')],
    ['09:30', order('rpi-2', 'LIQD', 'PNY', 'buy', 1_000, '0.4901', { rpi: true })],
    ['09:35', order('retail-4', 'RETL', 'PNY', 'sell', 7_501, '0.49', { retail: 1 })],
    ['09:36', order('step-2', 'LIQD', 'ABC', 'buy', 100, '9.95', { rpi: true, stepUp: '0.02' })],
    ['09:37', order('retail-5', 'MOCK', 'ABC', 'sell', 100, '9.96', { retail: 1 })],
    ['09:43', order('plain-3', 'LIQD', 'ABC', 'sell', 900, '10.04')],
    ['09:44', order('plain-4', 'BANK', 'ABC', 'buy', 900, '10.04')],
  ]),
];

export const SESSION = [...APPROVALS, ...DAYS.flat()];

export const CONSOLIDATED_CSV = `date,consolidated volume,inside size,effective spread,midpoint volume,lit volume
2026-10-30,1000000,100,3.5,10000,200000
2026-11-02,2000000,200,2.5,30000,100000
2026-11-03,3000000,300,1.5,20000,300000
`;

export const jsonLines = (commands: readonly object[]) => commands.map((each) => `${JSON.stringify(each)}\n`).join('');

/** Sends timed commands to a host, each at its own time. */
export async function journalize(host, commands) {
  for (const command of commands) {
    if (command.time) host.setTime(command.time);
    await host.submit(command);
  }
}
