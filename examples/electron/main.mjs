// Starts the model in a process of its own, opens a window, and gives each one end of a channel.

import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, MessageChannelMain, utilityProcess } from 'electron';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

void app.whenReady().then(async () => {
  const window = new BrowserWindow({
    width: 1100,
    height: 700,
    webPreferences: { preload: here('preload.cjs') },
  });
  await window.loadFile(here('index.html'));
  const { port1, port2 } = new MessageChannelMain();
  window.webContents.postMessage('model', null, [port1]);
  utilityProcess.fork(here('model-process.cjs')).postMessage(null, [port2]);
});

app.on('window-all-closed', () => app.quit());
