// Runs the toolchain off the page's thread. Between requests it advances the machine, a slice at a
// time. Whatever goes wrong here ends this worker, and the page starts another.

import start, { Toolchain } from "mvn-engine";

// Not every server gives the type that streaming needs.
const ready = fetch("engine.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => start({ module_or_path: bytes }))
  .then(() => new Toolchain());
ready.then(() => postMessage({ isReady: true }), fail);

// A timer of no length is held back for 4 ms, and a message is not.
const wakeUp = new MessageChannel();
let timer = 0;
let isWaking = false;

/** @param {unknown} error */
function fail(error) {
  postMessage({ failure: String(error) });
}

async function advance() {
  isWaking = false;
  const wait = (await ready).advance();
  if (wait !== undefined) wakeIn(wait);
}

/** @param {number} milliseconds */
function wakeIn(milliseconds) {
  clearTimeout(timer);
  if (isWaking) return;
  isWaking = milliseconds === 0;
  if (isWaking) wakeUp.port2.postMessage(null);
  else timer = setTimeout(() => advance().catch(fail), milliseconds);
}

wakeUp.port1.onmessage = () => advance().catch(fail);

self.onmessage = async ({ data: { request, isForMachine } }) => {
  try {
    const toolchain = await ready;
    postMessage({ answer: isForMachine ? toolchain.machine(request) : toolchain.answer(request) });
    wakeIn(0);
  } catch (error) {
    fail(error);
  }
};
