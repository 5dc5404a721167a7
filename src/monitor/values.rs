//! Printing, setting and displaying values.

use mvn_debug::Value;
use mvn_source::text;

use super::{Monitor, Reply};
use crate::locale::{self, say};

impl Monitor {
    pub(super) fn show_values(&mut self, text: &str) -> Reply {
        if text.is_empty() {
            return self.show_variables();
        }
        let whole = self.debugger.evaluate(text);
        let separator = |sign: char| sign == ',' || (sign.is_whitespace() && !text.contains(','));
        let parts: Vec<_> = text.split(separator).filter(|part| !part.trim().is_empty()).collect();
        // `a b` is two things, and `a + oops` one with a mistake.
        let stands_alone = |part: &&str| {
            part.trim_end().ends_with(|last: char| last.is_alphanumeric() || "_])".contains(last))
                || self.debugger.evaluate(part).is_ok()
        };
        if whole.is_ok() || parts.len() < 2 || !parts.iter().all(stands_alone) {
            return self.show_value(&whole?);
        }
        for part in parts {
            self.show_value(&self.debugger.evaluate(part)?)?;
        }
        Ok(())
    }

    fn show_variables(&mut self) -> Reply {
        let mut values = self.debugger.variables();
        values.extend(self.debugger.data_stack());
        if values.is_empty() {
            return self.show_values("AC, IC");
        }
        for value in &values {
            self.show_value(value)?;
        }
        Ok(())
    }

    fn show_value(&mut self, value: &Value) -> Reply {
        self.line(&format!("{} = {}", value.name, value.shown.get(locale::current())))?;
        self.show_remark(value)
    }

    fn show_remark(&mut self, value: &Value) -> Reply {
        match &value.remark {
            Some(remark) => self.line(&format!("({})", remark.get(locale::current()))),
            None => Ok(()),
        }
    }

    pub(super) fn show_data_stack(&mut self) -> Reply {
        let stack = self.debugger.data_stack().ok_or_else(|| {
            text!(
                "only a Forth program has a data stack; `backtrace` shows the calls, and `print` the variables",
                "só um programa em Forth tem pilha de dados; `backtrace` mostra as chamadas, e `print`, as variáveis"
            )
        })?;
        self.line(stack.shown.get(locale::current()))?;
        self.show_remark(&stack)
    }

    pub(super) fn set_value(&mut self, arguments: &str) -> Reply {
        let (target, value) = split_assignment(arguments).ok_or_else(|| {
            text!(
                "write it as in `set AC 1F` or `set N =10`",
                "escreva como em `set AC 1F` ou `set N =10`"
            )
        })?;
        let assigned = self.debugger.assign(target, value)?;
        self.show_value(&assigned)
    }

    pub(super) fn add_display(&mut self, text: &str) -> Reply {
        let added = if text.is_empty() { None } else { Some(self.debugger.display(text)?) };
        let mut shown = String::new();
        for (number, text, value) in self.debugger.displays() {
            if added.is_none_or(|added| added == number) {
                let value = value.map(|value| value.get(locale::current()).to_owned());
                let value =
                    value.unwrap_or_else(|| say!("<not in scope here>", "<fora do escopo aqui>"));
                shown += &format!("{number}: {text} = {value}\n");
            }
        }
        if shown.is_empty() {
            shown = say!("Nothing is on display.\n", "Nada está em exibição.\n");
        }
        self.print(shown)
    }

    /// Shows the expressions on display that are in scope.
    pub(super) fn show_displays(&mut self) -> Reply {
        let mut shown = String::new();
        for (number, text, value) in self.debugger.displays() {
            if let Some(value) = value {
                shown += &format!("{number}: {text} = {}\n", value.get(locale::current()));
            }
        }
        self.print(shown)
    }

    pub(super) fn remove_displays(&mut self, numbers: &str) -> Reply {
        if numbers.is_empty() {
            let all: Vec<_> = self.debugger.displays().iter().map(|(number, ..)| *number).collect();
            for number in all {
                self.debugger.undisplay(number);
            }
        }
        for number in numbers.split_whitespace() {
            if !number.parse().is_ok_and(|number| self.debugger.undisplay(number)) {
                return Err(text!(
                    "there is no display `{number}`; `display` lists them",
                    "o item `{number}` não está em exibição; `display` lista os que estão"
                )
                .into());
            }
        }
        Ok(())
    }

    pub(super) fn show_info(&mut self, subject: &str) -> Reply {
        match subject {
            "locals" => self.show_variables(),
            "args" | "frame" => self.choose_frame(""),
            "b" | "break" | "breakpoints" | "watchpoints" => self.list_points(),
            "display" => self.add_display(""),
            "registers" => self.show_registers(),
            _ => Err(text!(
                "`info` takes `locals`, `args`, `breakpoints`, `display` or `registers`",
                "`info` recebe `locals`, `args`, `breakpoints`, `display` ou `registers`"
            )
            .into()),
        }
    }
}

/// `N 5`, `N=5` and `N = 5` assign, and so does gdb's `var N=5`. In `N =5` the sign is the prefix
/// of a decimal number.
fn split_assignment(text: &str) -> Option<(&str, &str)> {
    let after_var = text.strip_prefix("var ").map(str::trim_start);
    let text = after_var.filter(|rest| rest.find('=').is_some_and(|at| at > 0)).unwrap_or(text);
    if let Some(sides) = text.split_once(" = ") {
        return Some(sides);
    }
    let mut brackets = 0;
    let split = text.find(|sign| {
        brackets += i32::from(matches!(sign, '[' | '(')) - i32::from(matches!(sign, ']' | ')'));
        brackets <= 0 && matches!(sign, ' ' | '\t' | '=')
    })?;
    let (target, rest) = text.split_at(split);
    Some((target, rest.strip_prefix('=').unwrap_or(rest)))
}
