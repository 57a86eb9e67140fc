import { order, quote } from '../features/market/commands.ts';
import { expect, expectAccessible, rowsOf, test } from './console.ts';
import { expectRows, panel, selectedOrder } from './market-page.ts';

test('the RLI screen gives each side, its codes, its history and the orders that hold it on', async ({
  page,
  start,
}) => {
  const { submit, setTime } = await start({ screen: 'rli' });
  await expect(panel(page, 'Retail Liquidity Identifier')).toContainText('Enter one on the Market screen');
  const at = (time, ...commands) => {
    setTime(`2026-11-20T${time}:00-05:00`);
    return submit(...commands);
  };
  await at('11:00', quote('10.00', '10.05'), quote('0.50', '0.51', 'XYZ'));
  await at('12:00', order('b1', 'buy', 100, '10.001', { rpi: true }), order('b2', 'buy', 100, '10.00', { rpi: true }));
  await at('14:00', order('s1', 'sell', 200, '10.049', { rpi: true }));

  await expectRows(
    page,
    'Orders that hold the RLI on',
    ['side', 'id', 'ranked'],
    [
      ['Buy', 'b1', '10.001'],
      ['Sell', 's1', '10.049'],
    ],
  );
  await at('15:00', quote('10.01', '10.05'));
  const columns = ['symbol', 'buy.state', 'buy.since', 'buy.share', 'sell.state', 'sell.share', 'pitch', 'sip'];
  await expectRows(page, 'RLI status', columns, [
    ['ABC', '○ Off', '15:00:00', '75.0%', '● On', '25.0%', 'S', 'B'],
    ['XYZ', '○ Off', '–', '0.0%', '○ Off', '0.0%', 'N', 'space'],
  ]);
  await expectRows(
    page,
    'RLI changes',
    ['side', 'pitch', 'sip', 'cause'],
    [
      ['Sell', 'S', 'B', 'Away quote 10.01 × 10.05'],
      ['Both', 'A', 'C', 'USR1 RPI sell s1 entered'],
      ['Buy', 'B', 'A', 'USR1 RPI buy b1 entered'],
    ],
  );
  await expectAccessible(page);

  await rowsOf(page, 'Orders that hold the RLI on').dblclick();
  await expect(selectedOrder(page)).toContainText('s1 USR1 sell 200');
});
