//! Debugging compiled programs in the monitor. `random::debugging` holds the debugger to the
//! interpreter; these cases hold both to what the source plainly means.

mod expressions;
mod stops;
mod watches;

use crate::sandbox::{Ran, Sandbox};

const FACTORIAL: &str = "int fat(int n) {
  if (n == 0)
    return 1;
  int r = fat(n - 1);
  r = r * n;
  return r;
}
int main() { printf(\"%d\\n\", fat(3)); }";

/// `line` is the file's name and any flags, and `commands` has semicolons between them.
fn debug(line: &str, source: &str, commands: &str) -> Ran {
    let name = line.split(' ').next().unwrap();
    let script = commands.replace("; ", "\n") + "\n";
    Sandbox::with(&[(name, source)]).feed(&format!("mvn monitor {line}"), script).exits(0)
}

/// All that the first group of a pattern matches in the output, with blanks between.
fn all(ran: &Ran, pattern: &str) -> String {
    let pattern = regex::Regex::new(pattern).unwrap();
    pattern.captures_iter(&ran.stdout).map(|it| it[1].to_owned()).collect::<Vec<_>>().join(" ")
}

/// The lines that the monitor stopped on.
fn lines(ran: &Ran) -> String {
    all(ran, r"(?m)^(?:> )?a\.\w+:(\d+): ")
}
