// The link that holds the work, and the check of the exercise that came in one.

import { button, byId, make } from "../../mvn-web/page/dom.js";
import { announce } from "../../mvn-web/page/panels.js";
import { pick, say } from "../../mvn-web/page/words.js";
import { bench } from "./bench.js";
import { complain, row, showDialog } from "./dialog.js";
import { linkTo } from "./links.js";
import { Toolchain } from "./toolchain.js";

const LONGEST_CHECK = 60_000;

async function share() {
  const link = await linkTo(bench.work).catch(() => null);
  if (!link) return announce(say("too-large-to-share"));
  const address = Object.assign(make("input"), {
    type: "text",
    id: "link",
    value: link,
    readOnly: true,
  });
  address.ariaLabel = say("link");
  const copy = async () => {
    address.select();
    // Without HTTPS there is no clipboard, and the selection is left to copy.
    await navigator.clipboard?.writeText(link).then(
      () => complain(say("copied")),
      () => {},
    );
  };
  showDialog("share", make("p", "", say("about-link")), row(address, button(say("copy"), copy)));
  address.select();
}

/** A test file may ask for any number of steps, so it gets a worker that can be thrown away. */
async function check() {
  const grader = new Toolchain(LONGEST_CHECK);
  const verdict = Object.assign(make("p", "", say("checking")), { id: "verdict", role: "status" });
  const dialog = showDialog("check", verdict);
  dialog.addEventListener("close", () => grader.stop(), { once: true });
  const answer = await grader
    .ask({ ask: "load", work: bench.work })
    .then(() => grader.ask({ ask: "check" }))
    .catch(() => null);
  grader.stop();
  const outcome = !answer
    ? "unfinished"
    : answer.error
      ? "bad-tests"
      : answer.passed
        ? "passed"
        : "not-passed";
  verdict.textContent = say(outcome);
  verdict.className = outcome;
  if (answer)
    verdict.after(
      Object.assign(make("pre", "", pick(answer.error ?? answer.report)), { tabIndex: 0 }),
    );
}

export function connectSharing() {
  byId("share").onclick = share;
  byId("check").onclick = check;
}
