// The floor for the latency benchmark: node bare-echo.ts DATA_DIR
// It commits each read to SQLite, with the console's durability settings, and then sends it back.
import { createServer } from 'node:net';
import { openDatabase } from '../../../app/store/database.ts';

const db = openDatabase(process.argv[2]);
db.exec('CREATE TABLE echoes (bytes BLOB)');
const insert = db.prepare('INSERT INTO echoes VALUES (?)');

const server = createServer({ noDelay: true }, (socket) => {
  socket.on('error', () => {});
  socket.on('data', (bytes) => {
    insert.run(bytes);
    socket.write(bytes);
  });
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));

process.stdin.on('end', () => process.exit()).resume();
