// With a bundler, import from 'freshet/viewer'.
import {
  ArrowLayer,
  Recording,
  TerrainLayer,
  Viewer,
  WaterLayer,
} from './node_modules/freshet/dist/viewer/index.js';

const viewer = new Viewer(document.getElementById('map'));
const status = document.getElementById('status');
let recording;

async function receive({ data: { terrain, record, balance, error }, target: port }) {
  if (terrain) {
    recording = new Recording(terrain);
    viewer.add(new TerrainLayer(terrain));
    viewer.add(new WaterLayer(recording));
    viewer.add(new ArrowLayer(recording));
  } else if (record) {
    recording.add(record);
    status.textContent = `Running: ${record.time} s`;
    await viewer.drawn();
    port.postMessage('next');
  } else {
    status.textContent = error ? `The run failed: ${error}` : `Done: ${Math.round(balance.stored)} m³ remain`;
  }
}

window.addEventListener('message', ({ source, data, ports: [port] }) => {
  if (source === window && data === 'model') port.onmessage = receive;
});
