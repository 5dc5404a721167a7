// The page's side of a worker. It holds nothing that the page lacks, so it can be lost at any time.

export class Toolchain {
  /** @type {Worker | undefined} */
  #worker;
  /**
   * A worker answers in the order that it is asked.
   * @type {{resolve: (answer: string) => void, reject: (error: Error) => void}[]}
   */
  #waiting = [];
  #isReady = false;
  #watchdog = 0;
  #patience;
  #onLoss;

  /**
   * @param {number} patience the milliseconds after which a silent worker is given up
   * @param {(wasReady: boolean) => void} onLoss
   */
  constructor(patience, onLoss = () => {}) {
    this.#patience = patience;
    this.#onLoss = onLoss;
  }

  /**
   * @param {Record<string, unknown>} request
   * @returns {Promise<any>} as the request's kind has it
   */
  async ask(request) {
    this.#worker ??= this.#start();
    // Half a surrogate pair is no text to Rust, and this is as long as it in the editor's count.
    const whole = JSON.stringify(request, (_, value) =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value,
    );
    this.#worker.postMessage({ request: whole, isForMachine: "do" in request });
    const answer = new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
    if (this.#waiting.length === 1) this.#watch();
    return JSON.parse(await answer);
  }

  /** Whoever waits is refused. The next request starts another worker. */
  stop() {
    clearTimeout(this.#watchdog);
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isReady = false;
    for (const { reject } of this.#waiting.splice(0)) reject(new Error("the worker is gone"));
  }

  #start() {
    const worker = new Worker("worker.js");
    worker.onerror = () => this.#lose();
    worker.onmessage = ({ data }) => {
      if (data.failure) return this.#lose();
      if (data.isReady) this.#isReady = true;
      else this.#waiting.shift()?.resolve(data.answer);
      this.#watch();
    };
    return worker;
  }

  /** A slow download is no fault of the worker's. */
  #watch() {
    clearTimeout(this.#watchdog);
    if (this.#isReady && this.#waiting.length > 0) {
      this.#watchdog = setTimeout(() => this.#lose(), this.#patience);
    }
  }

  #lose() {
    const wasReady = this.#isReady;
    this.stop();
    this.#onLoss(wasReady);
  }
}
