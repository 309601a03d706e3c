import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { link } from '../../src/renderer/host/link';
import { SocketBridge } from '../../src/renderer/host/socket-bridge';
import { planarSearch } from '../support/experiments.js';
import { startServer } from '../support/server.js';

/** A forwarded port whose connections can be cut, as an SSH tunnel's are. */
async function tunnelTo(port) {
  const sockets = new Set();
  const tunnel = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  });
  await once(tunnel.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void tunnel.close());
  return { port: tunnel.address().port, cut: () => sockets.forEach((socket) => socket.destroy()) };
}

it('a page that loses its connection is told, sends what waited, and catches up', async () => {
  const server = await startServer();
  onTestFinished(() => server.stop());
  const { port, search } = new URL(server.address);
  const tunnel = await tunnelTo(port);
  const host = link(new SocketBridge(`ws://127.0.0.1:${tunnel.port}/api${search}`));
  const next = (event) => new Promise((resolve) => host.on(event, resolve));
  await host.call('getProject');

  const unanswered = host.call('previewRule', { experiment: planarSearch(20, 5000), parts: {}, channel: 'slow' });
  const lost = next('connection');
  tunnel.cut();
  await expect(unanswered).rejects.toMatchObject({ code: 'disconnected' });
  expect(await lost).toEqual({ connected: false });

  const [back, changed] = [next('connection'), next('projectChanged')];
  await host.call('saveDraft', { experiment: 'typed while away' });
  expect([await back, await changed]).toMatchObject([{ connected: true }, { name: 'My project' }]);
  expect(await server.call('listDrafts')).toMatchObject([{ experiment: 'typed while away' }]);
});
