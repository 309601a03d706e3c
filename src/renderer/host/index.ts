import type { Host } from '../../shared/host';
import type { Bridge } from '../../shared/transport';
import { browserHost } from './browser-host';
import { electronHost } from './electron-host';

/** Under Electron the preload has left a bridge; otherwise the page came from `bqw serve`. */
export async function connectHost(): Promise<Host> {
  const { workbenchBridge } = window as { workbenchBridge?: Bridge };
  return workbenchBridge ? electronHost(workbenchBridge) : browserHost();
}
