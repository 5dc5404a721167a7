//! Matching imports with exports.

use std::collections::HashMap;

use mvn_source::{Diagnostic, Diagnostics, Span, did_you_mean, text};

use crate::{Address, Export, Import, Module};

pub(crate) struct Definition<'a> {
    /// The index of the module.
    pub module: usize,
    pub address: Address,
    export: &'a Export,
}

pub(crate) struct Symbols<'a> {
    modules: &'a [Module],
    exact: HashMap<&'a str, Definition<'a>>,
    /// The modern tools fold case, so their names match any spelling.
    folded: HashMap<String, &'a str>,
}

impl<'a> Symbols<'a> {
    pub(crate) fn collect(modules: &'a [Module], diagnostics: &mut Diagnostics) -> Self {
        let mut symbols = Self { modules, exact: HashMap::new(), folded: HashMap::new() };
        for (index, module) in modules.iter().enumerate() {
            for export in module.exports() {
                let Some(address) = export.address else { continue };
                let name = export.name.as_str();
                match symbols.exact.get(name) {
                    Some(first) if first.module != index => {
                        diagnostics.push(duplicate(
                            export,
                            module,
                            first.export,
                            &modules[first.module],
                        ));
                    }
                    _ => {
                        symbols.exact.insert(name, Definition { module: index, address, export });
                        symbols.folded.entry(name.to_uppercase()).or_insert(name);
                    }
                }
            }
        }
        symbols
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Definition<'a>> {
        self.exact.get(name).or_else(|| self.exact.get(self.folded.get(&name.to_uppercase())?))
    }

    /// The error for an import that `module` uses at `first_use`, and that no module supplies.
    pub(crate) fn missing(
        &self,
        import: &Import,
        module: &Module,
        first_use: Option<Span>,
    ) -> Diagnostic {
        let name = &import.name;
        let user = &module.name;
        let error = Diagnostic::error(text!(
            "`{user}` needs `{name}`, which no module defines and exports",
            "`{user}` precisa de `{name}`, que nenhum módulo define e exporta"
        ))
        .at(first_use)
        .related(import.span, text!("imported here", "importado aqui"));
        for other in self.modules {
            let owner = &other.name;
            if let Some(export) = other.exports().find(|it| it.name.eq_ignore_ascii_case(name)) {
                return error.related(export.span, text!("exported here", "exportado aqui")).help(text!(
                    "`{owner}` exports `{name}` but never defines it; put the label on a line there",
                    "`{owner}` exporta `{name}`, mas não define esse rótulo; ponha o rótulo em uma linha desse módulo"
                ));
            }
            if let Some(label) = other.labels.iter().find(|it| it.name.eq_ignore_ascii_case(name)) {
                return error.related(label.span, text!("defined here", "definido aqui")).help(
                    text!(
                        "`{owner}` has that label but keeps it private; add `> {name}` there",
                        "`{owner}` tem esse rótulo, mas não o exporta; acrescente `> {name}` a esse módulo"
                    ),
                );
            }
        }
        error.help(did_you_mean(name, self.exact.keys().copied())).help(text!(
            "add the module that exports it, or link with `--partial` to leave it open",
            "acrescente o módulo que exporta esse nome, ou ligue com `--partial` para deixar a importação em aberto"
        ))
    }
}

fn duplicate(
    second: &Export,
    second_module: &Module,
    first: &Export,
    first_module: &Module,
) -> Diagnostic {
    let name = &second.name;
    let (one, other) = (&first_module.name, &second_module.name);
    Diagnostic::error(text!(
        "`{name}` is exported by both `{one}` and `{other}`",
        "`{name}` é exportado por `{one}` e também por `{other}`"
    ))
    .at(second.span)
    .related(first.span, text!("first exported here", "a primeira exportação está aqui"))
    .help(text!(
        "rename one of them, or remove one export",
        "renomeie um deles, ou remova uma das exportações"
    ))
}
