// Talks to the engine, one request at a time, so that answers come in order.

/** @typedef {import("./types").State} State */

/** What the page has in sight, which goes with every request. */
export const sight = { revision: 0, panel: "grid", unfolded: /** @type {string[]} */ ([]) };

/** @type {Promise<State | null>} */
let queue = Promise.resolve(null);
/** @type {import("./types").Transport} */
let transport = async () => null;
/** @type {(state: State | null) => void} */
let listener = () => {};

/** @param {{do: string} & Record<string, unknown>} command */
export function send(command) {
  queue = queue
    .then(async () => {
      const state = await transport({ ...command, ...sight }).catch(() => null);
      // An engine that was lost may come back with another program.
      sight.revision = state?.revision ?? 0;
      listener(state);
      return state;
    })
    .catch((error) => {
      reportError(error);
      return null;
    });
  return queue;
}

/**
 * Hears every state, or null when the engine is gone. It asks often while the machine runs.
 * @param {import("./types").Transport} way
 * @param {(state: State | null) => void} hear
 */
export function follow(way, hear) {
  let timer = 0;
  transport = way;
  listener = (state) => {
    clearTimeout(timer);
    timer = setTimeout(() => send({ do: "look" }), state?.status === "running" ? 40 : 300);
    hear(state);
  };
  send({ do: "look" });
}
