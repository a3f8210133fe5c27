// Loaded into each thread of a server under test. On a message, it reports the live data of both, in megabytes.
const v8 = require("node:v8");
const { BroadcastChannel, isMainThread } = require("node:worker_threads");

function liveMegabytes() {
  globalThis.gc();
  // Compiled code grows as the server warms up, and is no leak.
  const spaces = v8.getHeapSpaceStatistics().filter(({ space_name: name }) => !name.startsWith("code"));
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0) / 2 ** 20;
}

const channel = new BroadcastChannel("heap");
if (isMainThread) {
  process.on("message", () => channel.postMessage("measure"));
  channel.onmessage = ({ data: worker }) => process.send({ main: liveMegabytes(), worker });
} else {
  channel.onmessage = () => channel.postMessage(liveMegabytes());
}
