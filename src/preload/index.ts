import { contextBridge, ipcRenderer } from 'electron';
import { IPC_CHANNELS, type Bridge } from '../shared/transport';

// The page gets neither ipcRenderer nor its events, which would lead back to it.
const bridge: Bridge = {
  invoke: (method, request) => ipcRenderer.invoke(IPC_CHANNELS.call, method, request),
  listen(listener) {
    ipcRenderer.on(IPC_CHANNELS.event, (_event, name, payload) => listener(name, payload));
  },
};

contextBridge.exposeInMainWorld('workbenchBridge', bridge);
