// The page's own words, in English and Portuguese.

/** @type {Record<string, [string, string]>} */
const WORDS = {
  cycle: ["Cycle", "Ciclo"],
  instruction: ["Instruction", "Instrução"],
  line: ["Line", "Linha"],
  over: ["Over", "Próxima"],
  out: ["Out", "Concluir"],
  "over-call": [
    "The next line, without going into calls",
    "A próxima linha, sem entrar nas chamadas",
  ],
  "out-of-call": ["Finish this call", "Concluir esta chamada"],
  run: ["Run", "Executar"],
  pause: ["Pause", "Pausar"],
  reset: ["Reset", "Reiniciar"],
  "back-cycle": ["Back a cycle (Shift+C)", "Voltar um ciclo (Shift+C)"],
  "back-instruction": ["Back an instruction (Shift+I)", "Voltar uma instrução (Shift+I)"],
  "back-line": ["Back a line (Shift+L)", "Voltar uma linha (Shift+L)"],
  "back-run": ["Run backward (Shift+R)", "Executar para trás (Shift+R)"],
  speed: ["Speed", "Velocidade"],
  "1-cycle": ["1 cycle/s", "1 ciclo/s"],
  "4-cycle": ["4 cycles/s", "4 ciclos/s"],
  "3-instruction": ["3 instr./s", "3 instr./s"],
  "30-instruction": ["30 instr./s", "30 instr./s"],
  "1000-instruction": ["1000 instr./s", "1000 instr./s"],
  "full-speed": ["Full speed", "Máxima"],
  controls: ["Controls", "Controles"],
  timeline: ["History, in instructions", "Histórico, em instruções"],
  steps: ["instructions", "instruções"],
  "one-step": ["instruction", "instrução"],
  cycles: ["cycles", "ciclos"],
  "one-cycle": ["cycle", "ciclo"],
  words: ["words", "palavras"],
  "one-word": ["word", "palavra"],
  cost: [
    "All the words of this line, and their cycles if each runs once, without what they call",
    "Todas as palavras desta linha, e os ciclos gastos se cada uma for executada uma vez, sem contar as rotinas chamadas",
  ],
  help: ["Help", "Ajuda"],
  close: ["Close", "Fechar"],
  overview: ["Map", "Mapa"],
  log: ["Transfers", "Transferências"],
  transfer: ["Transfer", "Transferência"],
  value: ["Value", "Valor"],
  format: ["How words are shown", "Como mostrar as palavras"],
  hex: ["Hex", "Hexa"],
  decimal: ["Decimal", "Decimal"],
  characters: ["Characters", "Caracteres"],
  instructions: ["Instructions", "Instruções"],
  unread: ["not yet read:", "ainda não lido:"],
  "a-keyboard": ["keyboard", "teclado"],
  "a-screen": ["screen", "tela"],
  "a-printer": ["printer", "impressora"],
  "a-disk": ["disk", "disco"],
  "was-read": ["read so far", "lido até aqui"],
  "were-read": ["read so far", "lidos até aqui"],
  "edit-AC": ["AC, the accumulator", "AC, o acumulador"],
  "edit-IC": ["IC, the address of the instruction", "IC, o endereço da instrução"],
  "edit-MAR": ["MAR, the address for memory", "MAR, o endereço enviado à memória"],
  "edit-MDR": ["MDR, the word from or for memory", "MDR, a palavra lida ou escrita na memória"],
  "edit-OP": ["OP, the operation of IR", "OP, o código de operação do IR"],
  "edit-OI": ["OI, the operand of IR", "OI, o operando do IR"],
  language: ["PT", "EN"],
  "other-language": ["Mudar para português", "Switch to English"],
  theme: ["Light or dark", "Claro ou escuro"],
  source: ["Source", "Código"],
  file: ["File", "Arquivo"],
  assembly: ["Assembly", "Assembly"],
  datapath: ["Datapath", "Fluxo de dados"],
  memory: ["Memory", "Memória"],
  control: ["Control", "Controle"],
  alu: ["ALU", "ULA"],
  devices: ["Devices", "Dispositivos"],
  "keyboard-screen": ["keyboard · screen", "teclado · tela"],
  variables: ["Variables", "Variáveis"],
  frames: ["The chain of calls", "A pilha de chamadas"],
  ask: ["n + 1, n = 3, watch n, break f if n > 1", "n + 1, n = 3, watch n, break f if n > 1"],
  remove: ["Remove", "Remover"],
  console: ["Console", "Console"],
  screen: ["Screen", "Tela"],
  keyboard: ["Type a line for the program", "Digite uma linha para o programa"],
  "end-input": ["End input", "Fim da entrada"],
  map: ["Map of all 4096 bytes", "Mapa dos 4096 bytes"],
  code: ["code", "código"],
  data: ["data", "dados"],
  free: ["free", "livre"],
  read: ["read", "leitura"],
  written: ["write", "escrita"],
  find: ["Address or label", "Endereço ou rótulo"],
  word: ["Word at", "Palavra em"],
  "watch-writes": ["Stop on a write to", "Parar na escrita em"],
  "watch-any": ["Stop on a read or write of", "Parar na leitura ou escrita de"],
  "break-line": ["Breakpoint on line", "Ponto de parada na linha"],
  "break-address": ["Breakpoint at", "Ponto de parada em"],
  next: ["Next", "A seguir"],
  hint: ["Press C to follow it cycle by cycle.", "Tecle C para acompanhar ciclo a ciclo."],
  "after-halted": ["Shift+C goes back; X starts over.", "Shift+C volta; X recomeça."],
  "after-failed": ["Shift+I goes back to find the cause.", "Shift+I volta, para achar a causa."],
  "after-broken": [
    "The machine waits for a program with no errors.",
    "A máquina está esperando um programa sem erros.",
  ],
  "while-waiting": ["Type a line in the console.", "Digite uma linha no console."],
  paused: ["Paused", "Em pausa"],
  running: ["Running", "Executando"],
  waiting: ["Waiting for input", "Esperando entrada"],
  halted: ["Halted", "Parou"],
  failed: ["Failed", "Falhou"],
  breakpoint: ["Breakpoint", "Ponto de parada"],
  watchpoint: ["Watchpoint", "Ponto de observação"],
  start: ["Start of the history", "Início do histórico"],
  broken: ["Fix the errors and save", "Corrija os erros e salve"],
  lost: ["mvn web has stopped", "O mvn web foi encerrado"],
  "source-help": [
    "- Edit the source in your own editor: saving it builds it again.",
    "- Edite o código-fonte no seu editor: quando você salva, o programa é montado ou compilado de novo.",
  ],
  "how-to": [
    `## This page

- \`C\`, \`I\` and \`L\` advance a cycle, an instruction or a line, and \`R\` runs. With Shift they go backward.
- \`N\` steps over a call, \`F\` finishes one, \`X\` starts over and Esc pauses.
- Click the circle beside a line or an address to stop there.
- Click a register, or a word of memory, to change it: \`1F\` is hexadecimal, \`=31\` decimal and \`'A'\` a character.
- \`W\` stops when the chosen word is written, and \`RW\` when it is read too.
- Choose a call above the variables to see its own.`,
    `## Esta página

- \`C\`, \`I\` e \`L\` avançam um ciclo, uma instrução ou uma linha, e \`R\` executa. Com Shift, a execução volta.
- \`N\` avança sem entrar na chamada, \`F\` conclui a chamada, \`X\` recomeça e Esc pausa.
- Clique no círculo ao lado de uma linha ou de um endereço para parar ali.
- Clique em um registrador, ou em uma palavra da memória, para alterar o valor: \`1F\` é hexadecimal, \`=31\` é decimal e \`'A'\` é um caractere.
- \`W\` pausa quando a palavra escolhida é escrita, e \`RW\` também quando é lida.
- Escolha uma chamada acima das variáveis para ver as variáveis dela.`,
  ],
};

let language = /** @type {"en" | "pt"} */ ("en");

/**
 * Adds words, or replaces some.
 * @param {Record<string, [string, string]>} more
 */
export function learn(more) {
  Object.assign(WORDS, more);
}

/** @param {string} key */
export function say(key) {
  return WORDS[key]?.[language === "en" ? 0 : 1] ?? key;
}

/** @param {import("./types").Both} text */
export function pick(text) {
  return text[language];
}

export function spoken() {
  return language;
}

/** @param {string} tag any that is not Portuguese is English */
export function speak(tag) {
  language = tag.startsWith("pt") ? "pt" : "en";
  document.documentElement.lang = language === "en" ? "en" : "pt-BR";
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = say(element.getAttribute("data-text") ?? "");
  }
  for (const element of document.querySelectorAll("[data-title]")) {
    element.setAttribute("title", say(element.getAttribute("data-title") ?? ""));
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    const label = say(element.getAttribute("data-label") ?? "");
    element.setAttribute("aria-label", label);
    if (element.matches("button, input, select")) element.setAttribute("title", label);
    if (element.matches(".bar input")) element.setAttribute("placeholder", label);
  }
}
