// What someone would write to total a session file with nodejs-order-book. It checks nothing and holds the file whole.
import { readFileSync } from 'node:fs';
import { OrderBook } from 'nodejs-order-book';

const book = new OrderBook();
let volume = 0;
for (const line of readFileSync(process.argv[2], 'utf8').split('\n')) {
  if (line === '') continue;
  const { type, id, side, qty, price, tif } = JSON.parse(line);
  if (type === 'cancel') book.cancel(id);
  else {
    const timeInForce = tif === 'ioc' ? 'IOC' : 'GTC';
    volume += qty - book.limit({ id, side, size: qty, price: Number(price), timeInForce }).quantityLeft;
  }
}
console.log(JSON.stringify({ volume }));
