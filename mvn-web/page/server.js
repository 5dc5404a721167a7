// Talks to `mvn web`, one request at a time, so that answers come in order.

/** @typedef {import("./types").State} State */

let revision = 0;
let firstAddress = 0;
let queue = Promise.resolve();
/** @type {(state: State | null) => void} */
let listener = () => {};

/** @param {{do: string} & Record<string, unknown>} command */
export function send(command) {
  queue = queue.then(async () => {
    const body = JSON.stringify({ ...command, revision, window: firstAddress });
    /** @type {State | null} */
    const state = await fetch("do", { method: "POST", body })
      .then((response) => response.json())
      .catch(() => null);
    revision = state?.revision ?? revision;
    firstAddress = state?.table[0].address ?? firstAddress;
    listener(state);
  });
  queue = queue.catch(reportError);
  return queue;
}

/**
 * Hears every state, or null when the server is gone. It asks often while the machine runs.
 * @param {(state: State | null) => void} hear
 */
export function follow(hear) {
  let timer = 0;
  listener = (state) => {
    clearTimeout(timer);
    timer = setTimeout(() => send({ do: "look" }), state?.status === "running" ? 40 : 300);
    hear(state);
  };
  send({ do: "look" });
}
