//! The errors for a program that does not fit in memory.

use mvn_source::{Diagnostic, Text, text};

use super::line::{Line, words};

/// How many of the largest parts are named.
const PARTS_NAMED: usize = 5;

/// Where a program's words go.
pub(super) struct Usage {
    pub code: usize,
    pub data: usize,
    pub runtime: usize,
    /// The size and name of each routine and variable.
    pub parts: Vec<(usize, String)>,
}

impl Usage {
    pub(super) fn total(&self) -> usize {
        self.code + self.data + self.runtime
    }

    /// Adds each piece of data that has a name from the source to the parts.
    pub(super) fn name_data(&mut self, lines: &[Line]) {
        for piece in lines.chunk_by(|_, next| next.labels.is_empty()) {
            if let Some(name) = piece[0].labels.iter().find(|label| !label.starts_with('_')) {
                self.parts.push((words(piece), name.clone()));
            }
        }
    }

    /// The error for a program that has only `usable` words to fit in.
    pub(super) fn too_large(mut self, usable: usize) -> Diagnostic {
        let needed = 2 * self.total();
        let excess = needed - 2 * usable;
        let [code, data, runtime] = [self.code, self.data, self.runtime].map(|words| 2 * words);
        self.parts.sort_by_key(|(words, _)| std::cmp::Reverse(*words));
        let mut largest = Vec::new();
        for (words, name) in self.parts.iter().take(PARTS_NAMED) {
            largest.push(format!("`{name}` {}", 2 * words));
        }
        let largest = largest.join(", ");
        Diagnostic::error(text!(
        "the program does not fit in the MVN's memory: it needs {needed} bytes, {excess} too many",
        "o programa não cabe na memória da MVN: precisa de {needed} bytes, {excess} a mais que o disponível"
    ))
    .help(text!(
        "code takes {code} bytes, data {data} and the runtime library {runtime}; the largest parts are {largest}",
        "o código ocupa {code} bytes, os dados {data} e a biblioteca de execução {runtime}; as maiores partes são {largest}"
    ))
    .help(how_to_fit())
    }
}

/// For a program that is refused before it is translated.
pub(super) fn too_many_operations(size: usize) -> Diagnostic {
    Diagnostic::error(text!(
        "the program does not fit in the MVN's memory: its code alone has {size} operations, and there are 2048 words",
        "o programa não cabe na memória da MVN: só o código tem {size} operações, e a memória tem 2048 palavras"
    ))
    .help(how_to_fit())
}

/// For a routine whose translation was given up.
pub(super) fn too_much_to_move() -> Diagnostic {
    Diagnostic::error(text!(
        "the program does not fit in the MVN's memory: holding, passing and saving its values takes far more than the 2048 words there are",
        "o programa não cabe na memória da MVN: guardar, passar e salvar os seus valores ocupa muito mais que as 2048 palavras disponíveis"
    ))
    .help(how_to_fit())
}

fn how_to_fit() -> Text {
    text!(
        "smaller arrays, 16-bit integers and plain number formats take less; on `--target c` or `jvm` there are megabytes",
        "vetores menores, inteiros de 16 bits e formatos simples ocupam menos; com `--target c` ou `jvm` há megabytes"
    )
}
