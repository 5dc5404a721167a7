// The playground's own words, in English and Portuguese.

import { learn } from "../../mvn-web/page/words.js";

export function addOwnWords() {
  learn({
    work: ["The program and its files", "O programa e seus arquivos"],
    open: ["Open…", "Abrir…"],
    examples: ["Examples", "Exemplos"],
    "new": ["A new program in", "Novo programa em"],
    "my-work": ["My programs", "Meus programas"],
    "from-computer": ["Files of this computer…", "Arquivos deste computador…"],
    "about-saving": [
      "They are kept in this browser only. On a shared computer, download yours or keep its link.",
      "Eles ficam só neste navegador. Em um computador compartilhado, baixe o seu ou guarde o link dele.",
    ],
    machine: ["Machine", "Máquina"],
    standard: ["Standard MVN", "MVN padrão"],
    classic: ["Classic (Java)", "Clássica (Java)"],
    modern: ["Modern (Python)", "Moderna (Python)"],
    files: ["Files", "Arquivos"],
    disks: ["Disks", "Discos"],
    download: ["Download", "Baixar"],
    share: ["Share", "Compartilhar"],
    check: ["Check the exercise", "Conferir o exercício"],
    saved: ["Saved in this browser", "Salvo neste navegador"],
    "not-saved": ["Not saved: download it", "Não foi salvo: baixe o programa"],
    "leave-unsaved": [
      "This browser could not save your changes. Leave them?",
      "Este navegador não conseguiu salvar as suas alterações. Quer sair mesmo assim?",
    ],
    align: ["Align", "Alinhar"],
    "stage-tokens": ["Tokens", "Tokens"],
    "stage-tree": ["Tree", "Árvore"],
    "stage-ir": ["IR", "IR"],
    "stage-assembly": ["Asm", "Asm"],
    stage: ["A stage of the compilation", "Uma etapa da compilação"],
    level: [
      "-Os is the smallest code, as mvn run makes it; -Og is to debug; -O0 is the literal translation",
      "-Os é o menor código, como o de mvn run; -Og é para depurar; -O0 é a tradução literal",
    ],
    "now-debugging": [
      "The program is now built with -Og, so that it stops on every line and keeps its variables.",
      "O programa agora é compilado com -Og, para parar em todas as linhas e manter as variáveis.",
    ],
    "about-files": [
      "The extension gives a file's language. The sources are linked in this order, and a .toml file holds the tests.",
      "A extensão indica a linguagem do arquivo. Os arquivos-fonte são ligados nesta ordem, e um arquivo .toml contém os testes.",
    ],
    "move-up": ["Move up", "Subir"],
    "add-module": ["Add a module", "Novo módulo"],
    "add-tests": ["Add tests", "Novos testes"],
    "add-from-computer": ["Add from this computer…", "Adicionar deste computador…"],
    "bad-name": [
      "A name has up to 80 letters, digits and the signs _ . -, and is not that of another file.",
      "O nome pode ter até 80 caracteres, entre letras, dígitos e os sinais _ . -, e não pode repetir o de outro arquivo.",
    ],
    "large-file": [
      "a program has up to 32 files, of up to 1 MiB each",
      "um programa pode ter até 32 arquivos, de até 1 MiB cada",
    ],
    unreadable: ["it could not be read", "não foi possível ler o arquivo"],
    "the-files": ["The files, as you wrote them:", "Os arquivos, como você os escreveu:"],
    "the-executable": [
      "The executable, for any simulator of the MVN:",
      "O executável, para qualquer simulador da MVN:",
    ],
    "about-disks": [
      "Each run starts with what is written here. The tab Devices shows a disk while the program runs.",
      "Cada execução começa com o que está escrito aqui. A aba Dispositivos mostra o disco durante a execução.",
    ],
    "add-disk": ["Add a disk", "Novo disco"],
    unit: ["unit", "unidade"],
    mode: ["Mode", "Modo"],
    "mode-l": ["read (l)", "leitura (l)"],
    "mode-e": ["write (e)", "escrita (e)"],
    "mode-b": ["both (b)", "ambas (b)"],
    upload: ["Upload…", "Carregar…"],
    "download-now": ["Download as it is now", "Baixar como está agora"],
    "bad-hex": [
      "Not kept yet: each byte is two hexadecimal digits.",
      "Ainda não foi salvo: cada byte precisa de dois dígitos hexadecimais.",
    ],
    "large-disk": [
      "Not kept: a disk starts with at most 64 KiB.",
      "Não foi salvo: um disco começa com no máximo 64 KiB.",
    ],
    link: ["Link", "Link"],
    copy: ["Copy", "Copiar"],
    copied: ["Copied.", "Copiado."],
    "about-link": [
      "The link itself holds the files, the tests and the disks as they are now. Nothing is sent to a server.",
      "O próprio link contém os arquivos, os testes e os discos como estão agora. Nada é enviado a um servidor.",
    ],
    "too-large-to-share": [
      "A link holds at most 1 MiB. Download the files instead.",
      "Um link comporta no máximo 1 MiB. Em vez disso, baixe os arquivos.",
    ],
    "bad-link": [
      "This link is damaged or was cut short, and was not opened. Ask for it again.",
      "Este link está danificado ou foi cortado, e não foi aberto. Peça o link de novo.",
    ],
    "large-link": [
      "This link holds more than 1 MiB, and was not opened.",
      "Este link contém mais de 1 MiB, e não foi aberto.",
    ],
    "newer-link": [
      "This link is from a newer playground. Close all of this site's tabs, and open it again online.",
      "Este link é de uma versão mais nova do playground. Feche todas as abas deste site e abra o link de novo, com acesso à internet.",
    ],
    checking: ["Checking…", "Conferindo…"],
    passed: ["Every case passed.", "Todos os casos passaram."],
    "not-passed": ["Some case failed.", "Algum caso falhou."],
    "bad-tests": [
      "The test file, or a module that it names, has a mistake.",
      "O arquivo de testes, ou um módulo que ele cita, tem um erro.",
    ],
    unfinished: [
      "The check did not finish. It is given up after a minute.",
      "Os testes não terminaram. Eles são interrompidos depois de um minuto.",
    ],
    crashed: [
      "The toolchain stopped, and your text is as you left it. Edit it, or press Reset, to go on.",
      "As ferramentas pararam, mas o seu código não foi perdido. Para continuar, edite o código ou clique em Reiniciar.",
    ],
    "cannot-start": [
      "The toolchain could not be loaded. The page needs WebAssembly, and a web server for its first visit.",
      "Não foi possível carregar as ferramentas. A página precisa de WebAssembly, e de um servidor web na primeira visita.",
    ],
    broken: ["Fix the errors", "Corrija os erros"],
    lost: ["Interrupted", "Interrompido"],
    "source-help": [
      "- Ctrl+Enter runs from the editor, F9 sets a breakpoint and Tab completes. To leave the editor, press Esc and then Tab.",
      "- No editor, Ctrl+Enter executa, F9 põe um ponto de parada e Tab completa. Para sair do editor, tecle Esc e depois Tab.",
    ],
  });
}
