// Preloaded into a command, it prints the processor time and the peak resident memory of its process.
process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.error(`processor seconds ${(userCPUTime + systemCPUTime) / 1e6}\npeak bytes ${1024 * maxRSS}`);
});
