import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { TRANSPORT_LIMITS } from '../../../shared/transport';
import { createGate } from '../../gate';
import { RENDERER_FOLDER } from '../../paths';
import type { Workbench } from '../../workbench';
import { indexPages, SECURITY_HEADERS } from '../pages';
import { addressOf, Guard, type Refusal } from './guard';
import { serveSession } from './session';

export interface RunningServer {
  /** With the token. */
  address: string;
  /** Leads to `address`, once. */
  ticketAddress: string;
  close(): void;
}

function refuse(response: ServerResponse, { status, reason }: Refusal): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'content-type': 'text/plain; charset=utf-8', connection: 'close' });
  response.end(`${reason}\n`);
}

/** Calls go over the socket, so no HTTP request has a body. */
function refuseBody({ method, headers }: IncomingMessage): Refusal | undefined {
  if (Number(headers['content-length']) > 0 || headers['transfer-encoding']) {
    return { status: 413, reason: 'Requests have no body.' };
  }
  return method === 'GET' || method === 'HEAD' ? undefined : { status: 405, reason: 'Only GET is answered.' };
}

/** Serves the window's files and the workbench's API on the loopback interface. */
export async function startServer(
  workbench: Workbench,
  port: number,
  folder = RENDERER_FOLDER,
): Promise<RunningServer> {
  const guard = new Guard();
  const gate = createGate(workbench);
  const findPage = await indexPages(folder);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: TRANSPORT_LIMITS.bytes });
  workbench.setMaxListeners(0);

  const server = createServer(async (request, response) => {
    if (guard.takeTicket(request)) return void response.writeHead(303, { location: `/?token=${guard.token}` }).end();
    const { pathname } = addressOf(request);
    const isAsset = pathname !== '/' && pathname !== '/index.html';
    const refusal = guard.refuse(request, { isAsset }) ?? refuseBody(request);
    if (refusal) return refuse(response, refusal);
    if (pathname === '/favicon.ico') return void response.writeHead(204).end();
    const page = await findPage(pathname);
    if (!page) return refuse(response, { status: 404, reason: 'There is no such page.' });
    response
      .writeHead(200, { ...page.headers, ...(!isAsset && { 'set-cookie': guard.cookie(request) }) })
      .end(page.body);
  });

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const status = guard.refuse(request)?.status ?? (addressOf(request).pathname === '/api' ? undefined : 404);
    if (status)
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    else sockets.handleUpgrade(request, socket, head, (opened) => serveSession(opened, workbench, gate));
  });

  await once(server.listen(port, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    address: `${origin}/?token=${guard.token}`,
    ticketAddress: `${origin}/?ticket=${guard.ticket}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
