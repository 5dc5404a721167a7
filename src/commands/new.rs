//! `mvn new`: a small working project.

use std::fs;
use std::path::{Component, Path, PathBuf};

use mvn_driver::Starter;
use mvn_source::text;

use crate::cli::{New, called_name};
use crate::failure::{Failure, Outcome};
use crate::host::guard::{Guard, Output};
use crate::host::output;
use crate::locale::say;

pub(super) fn new(options: &New) -> Outcome {
    let Starter { file_name: name, source, case, comment, .. } =
        Starter::in_language(&options.language).map_err(Failure::usage)?;
    let folder = &without_detours(&options.name);
    let shown = options.name.display();
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Failure::input(text!(
            "`{shown}` already exists, and is not empty",
            "`{shown}` já existe, e não está vazia"
        ))
        .help(text!("choose another name", "escolha outro nome")));
    }
    fs::create_dir_all(folder).map_err(output::failure_of(folder))?;
    let mvn = called_name();
    let steps = say!(
        "This program doubles 21. What to try next:
1. Watch it run, a step at a time: {mvn} web {name}
2. Make it triple the number, and see the result: {mvn} run {name}
3. `{mvn} test` then fails. Put the new result in tests.toml.",
        "Este programa dobra o número 21. O que experimentar agora:
1. Acompanhe a execução, passo a passo: {mvn} web {name}
2. Faça o programa triplicar o número, e veja o resultado: {mvn} run {name}
3. Aí `{mvn} test` vai falhar. Ponha o novo resultado em tests.toml."
    );
    let mut source = source.to_owned();
    let mut spec = test_file(&name, &case);
    match comment {
        Some(marker) => source += &commented(&steps, marker),
        None => spec += &commented(&steps, "#"),
    }
    let guard = Guard::new();
    output::replace(&[
        (guard.permit(&folder.join(&name), Output::Product)?, &source),
        (guard.permit(&folder.join("tests.toml"), Output::Product)?, &spec),
    ])?;
    let commands = format!("  {mvn} run {name}\n  {mvn} test\n  {mvn} web {name}\n");
    output::print(say!(
        "Created {shown}. In that folder, try:\n{commands}",
        "Pasta {shown} criada. Nela, experimente:\n{commands}"
    ))
}

fn test_file(source: &str, case: &str) -> String {
    let name = say!("twice 21", "o dobro de 21");
    let next = say!(
        "Each [[case]] runs the program once, and says what must come out.
To test something else too, copy the case above and give it another name.",
        "Cada [[case]] executa o programa uma vez, e diz qual deve ser o resultado.
Para testar mais alguma coisa, copie o caso acima e dê outro nome à cópia."
    );
    let next = commented(&next, "#");
    format!("sources = [\"{source}\"]\n\n[[case]]\nname = \"{name}\"\n{case}\n{next}")
}

/// The lines as comments, after an empty one.
fn commented(lines: &str, marker: &str) -> String {
    let mut text = "\n".to_owned();
    for line in lines.lines() {
        text += &format!("{marker} {line}\n");
    }
    text
}

/// `absent/..` is the working folder, though nothing can look into it by that name.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::from(".");
    for part in path.components() {
        if part == Component::ParentDir && !direct.exists() {
            direct.pop();
        } else {
            direct.push(part);
        }
    }
    direct
}
