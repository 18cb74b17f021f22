// Hands the model's port on to the page, which has no access to Node or Electron.
require('electron').ipcRenderer.on('model', ({ ports }) => window.postMessage('model', '*', ports));
