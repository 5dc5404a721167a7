import { connectControls, showControls } from "./controls.js";
import { showDatapath } from "./datapath.js";
import { byId } from "./dom.js";
import { loadListings, showListings } from "./listings.js";
import { connectMemory, showMemory } from "./memory.js";
import { connectConsole, showConsole, showStatus } from "./panels.js";
import { follow, send } from "./server.js";
import { connectVariables, showVariables } from "./variables.js";
import { speak } from "./words.js";

/** @type {import("./types").Program | null} */
let program = null;

/** @param {import("./types").State | null} state */
function show(state) {
  if (state?.program) {
    if (!program) speak(state.program.language);
    program = state.program;
    document.title = `${program.files[0]?.name ?? ""} · MVN`;
    loadListings(program);
  }
  showStatus(state);
  if (!state || !program) return;
  showControls(state);
  showDatapath(state);
  showListings(state);
  showMemory(state, program);
  showVariables(state);
  showConsole(state);
}

byId("language").onclick = () => {
  speak();
  if (program) loadListings(program);
  send({ do: "look" });
};

const { classList } = document.documentElement;
classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
byId("theme").onclick = () => {
  classList.toggle("dark");
  send({ do: "look" });
};

connectControls();
connectMemory();
connectConsole();
connectVariables();
follow(show);
