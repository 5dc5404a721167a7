//! The transition table, for people and for C programs.

use crate::automaton::{Automaton, Label, Token};

impl Automaton {
    /// The transition table: `>` marks the initial state and `*` the final ones.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for machine in &self.machines {
            text += &format!("{}{}:\n", if text.is_empty() { "" } else { "\n" }, machine.name);
            for (number, state) in self.states[machine.states.clone()].iter().enumerate() {
                let mut head = format!(
                    "{}{}{number:>3}",
                    if number == 0 { '>' } else { ' ' },
                    if state.is_final { '*' } else { ' ' }
                );
                for &(label, to) in &state.moves {
                    let call = if matches!(label, Label::Call(_)) { "call " } else { "" };
                    text += &format!(
                        "  {:5}  {:<24} -> {}\n",
                        std::mem::take(&mut head),
                        format!("{call}{}", self.spelling(label)),
                        self.number(to)
                    );
                }
                if state.moves.is_empty() {
                    text += &format!("  {head}\n");
                }
            }
        }
        text
    }

    /// The transition table as C99 data. States are numbered across all the submachines.
    pub fn to_c(&self) -> String {
        let quoted = |text: &str| -> String {
            let escape = |byte: u8| match byte {
                b' '..=b'~' if !b"\"\\?".contains(&byte) => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("\"{}\"", text.bytes().map(escape).collect::<String>())
        };
        let tokens = self.tokens.iter().map(|token| match token {
            Token::End => "{\"\", 1}".to_owned(),
            Token::Terminal(text) => format!("{{{}, 0}}", quoted(text)),
            Token::Class(name) => format!("{{{}, 1}}", quoted(name)),
        });
        let machines = self.machines.iter().map(|machine| {
            format!(
                "{{{}, {}, {}}}",
                quoted(&machine.name),
                machine.states.start,
                machine.states.len()
            )
        });
        let finals = self.states.iter().map(|state| u8::from(state.is_final).to_string());
        let moves = self.moves().map(|(from, label, to)| match label {
            Label::Read(token) => format!("{{{from}, {token}, -1, {to}}}"),
            Label::Call(callee) => format!("{{{from}, -1, {callee}, {to}}}"),
        });
        let table = |remark: &str, head: &str, rows: Vec<String>| {
            format!("/* {remark} */\nconst {head}[] = {{\n    {}\n}};\n", rows.join(",\n    "))
        };
        [
            format!("enum {{ TOKEN_COUNT = {}, SUBMACHINE_COUNT = {}, STATE_COUNT = {}, TRANSITION_COUNT = {} }};\n", self.tokens.len(), self.machines.len(), self.states.len(), self.moves().count()),
            table("Token 0 is the end of the input.", "struct token { const char *text; int is_class; } tokens", tokens.collect()),
            table("The automaton starts in the first.", "struct submachine { const char *name; int initial_state, state_count; } submachines", machines.collect()),
            table("By state.", "char is_final", finals.collect()),
            table("Each reads a token or calls a submachine; the other field is -1, as is all of the last row.", "struct transition { int from, token, callee, to; } transitions", moves.chain(["{-1, -1, -1, -1}".to_owned()]).collect()),
        ]
        .join("\n")
    }
}
