//! Setting, listing and deleting breakpoints and watchpoints.

use mvn_debug::{Access, Point};
use mvn_source::text;

use super::{Monitor, Reply};
use crate::locale::say;

impl Monitor {
    pub(super) fn set_breakpoint(&mut self, target: &str) -> Reply {
        if target.is_empty() {
            return self.list_points();
        }
        let point = self.debugger.break_at(target)?.clone();
        self.line(&self.describe_point(&point))
    }

    pub(super) fn set_watchpoint(&mut self, target: &str, access: Access) -> Reply {
        if target.is_empty() {
            return self.list_points();
        }
        let point = self.debugger.watch(target, access)?.clone();
        self.line(&self.describe_point(&point))
    }

    pub(super) fn list_points(&mut self) -> Reply {
        let lines: Vec<_> =
            self.debugger.points().iter().map(|point| self.describe_point(point)).collect();
        if lines.is_empty() {
            return self.line(&say!(
                "There are no breakpoints or watchpoints.",
                "Não há pontos de parada nem de observação."
            ));
        }
        self.line(&lines.join("\n"))
    }

    pub(super) fn warn_of_lost_points(&mut self) -> Reply {
        let lost = self.debugger.points().iter().filter(|point| point.addresses.is_empty());
        self.print(lost.map(|point| self.describe_point(point) + "\n").collect::<String>())
    }

    fn describe_point(&self, point: &Point) -> String {
        let Point { number, target, .. } = point;
        let build = self.debugger.build();
        let kind = match point.access {
            None => say!("Breakpoint {number} on", "Ponto de parada {number} em"),
            Some(Access::Read) => {
                say!(
                    "Watchpoint {number} on reads of",
                    "Ponto de observação {number} nas leituras de"
                )
            }
            Some(Access::Write) => {
                say!(
                    "Watchpoint {number} on writes to",
                    "Ponto de observação {number} nas escritas em"
                )
            }
            Some(Access::Any) => {
                say!("Watchpoint {number} on uses of", "Ponto de observação {number} nos acessos a")
            }
        };
        let condition =
            point.condition.as_ref().map(|test| format!(" if {test}")).unwrap_or_default();
        let place = match point.addresses.first() {
            None => say!("not in this program", "não existe neste programa"),
            Some(&address) => match (point.access, build.span_at(address)) {
                (None, Some(span)) => format!("{address:03X}, {}", build.sources.place(span)),
                _ => format!("{address:03X}"),
            },
        };
        format!("{kind} {target}{condition} ({place})")
    }

    pub(super) fn delete_points(&mut self, numbers: &str) -> Reply {
        if matches!(numbers, "" | "all") {
            let all: Vec<_> = self.debugger.points().iter().map(|point| point.number).collect();
            for number in all {
                self.debugger.delete(number);
            }
            return Ok(());
        }
        for number in numbers.split_whitespace() {
            if !number.parse().is_ok_and(|number| self.debugger.delete(number)) {
                return Err(text!(
                    "there is no point `{number}`; `break` lists them",
                    "o ponto `{number}` não existe; `break` lista os pontos"
                )
                .into());
            }
        }
        Ok(())
    }
}
