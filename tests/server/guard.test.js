import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../src/main/hosts/server';
import { Workbench } from '../../src/main/workbench';
import { TRANSPORT_LIMITS } from '../../src/shared/transport';
import { temporaryFolder } from '../support/folders.js';

let workbench, server, address, token;

beforeAll(async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'pages/assets'), { recursive: true });
  for (const file of ['secret.txt', 'pages/index.html', 'pages/assets/app.js']) writeFileSync(join(folder, file), file);
  workbench = new Workbench({ dataFolder: folder });
  server = await startServer(workbench, 0, join(folder, 'pages'));
  address = new URL(server.address);
  token = address.search;
});

afterAll(() => (server.close(), workbench.close()));

/** Unlike fetch, this sends the path and the headers as they are. */
async function ask(path, options = {}) {
  const [response] = await once(
    request({ host: address.hostname, port: address.port, path, ...options }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

function openSocket(query, headers) {
  const socket = new WebSocket(`ws://${address.host}/api${query}`, { headers });
  return once(socket, 'open').then(() => socket);
}

describe('the server', () => {
  it('listens on loopback, and serves the page under a policy that allows no inline script', async () => {
    const { status, headers, body } = await ask(`/${token}`);
    expect([address.hostname, status, body]).toEqual(['127.0.0.1', 200, 'pages/index.html']);
    expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  });

  it.each(['', '?token=', '?token=wrong', `?token=${'x'.repeat(32)}`])('refuses the token "%s"', async (query) => {
    for (const path of ['/', '/index.html', '/assets/app.js']) expect((await ask(path + query)).status).toBe(401);
    await expect(openSocket(query)).rejects.toThrow('401');
  });

  it.each([
    { host: 'evil.example' },
    { host: '127.0.0.1.evil.example' },
    { origin: 'http://evil.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
  ])('refuses %o, even with the token', async (headers) => {
    expect((await ask(`/${token}`, { headers })).status).toBe(403);
    await expect(openSocket(token, headers)).rejects.toThrow('403');
  });

  it('answers through a forwarded port', async () => {
    expect(
      (await ask(`/${token}`, { headers: { host: 'localhost:9000', origin: 'http://localhost:9000' } })).status,
    ).toBe(200);
  });

  it("lets the page's cookie open scripts, and nothing else", async () => {
    const [cookie] = (await ask(`/${token}`)).headers['set-cookie'][0].split(';');
    expect(cookie).not.toContain(address.searchParams.get('token'));
    expect((await ask('/assets/app.js', { headers: { cookie } })).status).toBe(200);
    expect((await ask('/', { headers: { cookie } })).status).toBe(401);
    await expect(openSocket('', { cookie })).rejects.toThrow('401');
  });

  it('takes a ticket once', async () => {
    const ticket = new URL(server.ticketAddress).search;
    expect((await ask(`/${ticket}`)).headers.location).toBe(`/${token}`);
    expect((await ask(`/${ticket}`)).status).toBe(401);
  });

  it.each([
    '/../secret.txt',
    '/assets/../../secret.txt',
    '/%2e%2e/secret.txt',
    '/..%2fsecret.txt',
    '/..\\secret.txt',
    '//secret.txt',
    '/%00',
    '/%',
  ])('finds nothing at %s', async (path) => expect((await ask(path + token)).status).toBe(404));

  it('refuses a body without reading it', async () => {
    expect((await ask(`/api${token}`, { method: 'POST', headers: { 'content-length': 2 ** 40 } })).status).toBe(413);
    expect((await ask(`/${token}`, { method: 'DELETE' })).status).toBe(405);
  });

  it('closes a socket that sends nonsense or announces too much, and goes on serving', async () => {
    const [garbled, greedy] = [await openSocket(token), await openSocket(token)];
    garbled.send('nonsense');
    // The head of a masked binary frame with a 64-bit length.
    const head = Buffer.from([0x82, 0xff, ...new Array(12).fill(0)]);
    head.writeBigUInt64BE(BigInt(TRANSPORT_LIMITS.bytes + 1), 2);
    greedy._socket.write(head);
    const closes = await Promise.all([once(garbled, 'close'), once(greedy, 'close')]);
    expect(closes.map(([code]) => code)).toEqual([1007, 1009]);
    expect((await ask(`/${token}`)).status).toBe(200);
  });
});
