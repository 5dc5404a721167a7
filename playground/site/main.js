// The playground: the page of `mvn web`, with a worker for its server and an editor for its source.

import { run } from "../../mvn-web/page/controls.js";
import { byId, field } from "../../mvn-web/page/dom.js";
import { startPage } from "../../mvn-web/page/page.js";
import { announce } from "../../mvn-web/page/panels.js";
import { keepPreferencesIn } from "../../mvn-web/page/preferences.js";
import { pick, say } from "../../mvn-web/page/words.js";
import { bench, changed, dropLink, hasUnsavedChanges, openWork, toEngine } from "./bench.js";
import { connectDisks } from "./disks.js";
import { editorPane, showFiles } from "./editor.js";
import { connectFiles } from "./files.js";
import { BadLink, readLink } from "./links.js";
import { connectMenu, fillMenu } from "./menu.js";
import { connectSharing } from "./sharing.js";
import { connectStages } from "./stages.js";
import { savedWork, storage, workOfThisTab } from "./storage.js";
import { addOwnWords } from "./words.js";
import { isTestFile, workOf } from "./work.js";

/** Says whether the page's address held work, which is then open. */
async function followLink() {
  try {
    const link = await readLink(location.hash);
    if (link && openWork(link.work, null) && link.runs) run(false);
    return link !== null;
  } catch (error) {
    announce(say(error instanceof BadLink ? error.message : "bad-link"));
    dropLink();
    return false;
  }
}

/** Puts what the playground adds to the page in the page's language. */
function followLanguage() {
  fillMenu();
  const manual = pick({ en: "manual/index.html", pt: "manual/pt/index.html" });
  document.getElementById("manual")?.setAttribute("href", manual);
}

async function start() {
  keepPreferencesIn(storage("localStorage"));
  addOwnWords();
  connectStages();
  connectMenu();
  connectFiles();
  connectDisks();
  connectSharing();
  const pane = editorPane();
  bench.onFilesChange = (isOtherWork) => {
    field("machine").value = bench.work.machine;
    byId("check").hidden = !bench.work.files.some(({ name }) => isTestFile(name));
    if (isOtherWork) showFiles();
  };
  field("machine").onchange = () => {
    bench.work.machine = field("machine").value;
    changed();
  };
  startPage(toEngine, pane, navigator.language);
  followLanguage();
  byId("language").addEventListener("click", followLanguage);

  // A reload just after the first change can still have the link that the work came from.
  const [arrival] = performance.getEntriesByType("navigation");
  if (arrival && "type" in arrival && arrival.type === "reload" && workOfThisTab()) dropLink();
  if (!(await followLink())) {
    const saved = workOfThisTab() ?? savedWork()[0];
    openWork(saved?.work ?? workOf([{ name: "main.asm", text: STARTERS.asm }]), saved ?? null);
  }
  addEventListener("hashchange", followLink);
  addEventListener("beforeunload", (event) => hasUnsavedChanges() && event.preventDefault());
  // Without one, as on plain HTTP, all works but for being offline.
  navigator.serviceWorker?.register("offline.js").catch(() => {});
}

start();
