import type { FileContent, Host } from '../../shared/host';
import { link } from './link';
import { SocketBridge } from './socket-bridge';

const DOWNLOAD_MILLISECONDS = 60_000;

async function download({ name, bytes }: FileContent): Promise<boolean> {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  return true;
}

export function browserHost(): Host {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const { call, on } = link(new SocketBridge(`ws://${location.host}/api?${new URLSearchParams({ token })}`));
  return {
    kind: 'browser',
    call,
    on,
    saveFile: download,
    async saveFolder(name, files) {
      const { zipSync } = await import('fflate');
      const entries = files.map((file) => [`${name}/${file.name}`, file.bytes]);
      return download({ name: `${name}.zip`, bytes: zipSync(Object.fromEntries(entries)) });
    },
    copyText: (text) => navigator.clipboard.writeText(text),
  };
}
