import { once } from 'node:events';
import { WebSocket } from 'ws';
import { startBqw } from './cli.js';

/** Gives the address that a started `bqw` prints. */
export async function addressOf({ child, output, ended }) {
  while (!output.stdout.includes('\n')) {
    const outcome = await Promise.race([once(child.stdout, 'data'), ended]);
    if ('status' in outcome) throw new Error(`The server did not start: ${outcome.stderr}`);
  }
  return output.stdout.trim();
}

/** A client of the server's API, for calls whose requests and results are JSON. */
async function connect(address) {
  const socket = new WebSocket(address.replace('http', 'ws').replace('/?', '/api?'));
  const unanswered = new Map();
  const events = [];
  socket.on('message', (frame) => {
    const message = JSON.parse(frame.subarray(4, 4 + frame.readUInt32BE()));
    if (message.event) events.push(message);
    else unanswered.get(message.id)(message);
  });
  socket.on('close', () => unanswered.forEach((answer) => answer({ failure: { message: 'The server has gone.' } })));
  await once(socket, 'open');

  async function call(method, request) {
    const id = unanswered.size;
    const frame = Buffer.from(`0000${JSON.stringify({ id, method, request })}`);
    frame.writeUInt32BE(frame.length - 4);
    socket.send(frame);
    const { result, failure } = await new Promise((resolve) => unanswered.set(id, resolve));
    if (failure) throw Object.assign(new Error(failure.message), failure);
    return result;
  }
  return { call, events };
}

/** Starts `bqw serve`. `call(method, request)` uses its API, and `events` collects what it sends. */
export async function startServer(project, { args = [], ...options } = {}) {
  const started = await startBqw(['serve', ...(project ? [project] : []), ...args], options);
  const address = await addressOf(started);
  return {
    address,
    ...(await connect(address)),
    stop(signal = 'SIGTERM') {
      started.child.kill(signal);
      return started.ended;
    },
  };
}
