import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** Starts a script of this folder that prints the TCP port on which it listens. */
export async function startServer(script: string, dataDir: string) {
  const child = spawn(process.execPath, [join(import.meta.dirname, script), dataDir], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  if (!Buffer.isBuffer(line)) throw new Error(`${script} ended before it listened`);
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  return { tcpPort: Number(String(line)), kill };
}
