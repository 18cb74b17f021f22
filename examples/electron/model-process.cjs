// The utility process. A crash here leaves the window standing.
process.parentPort.once('message', async ({ ports: [port] }) => {
  port.start();
  const { simulate } = await import('./simulation.mjs');
  await simulate(port);
});
