//! Breakpoints of every kind. The editor sends a whole group each time, perhaps before the launch.

use mvn_debug::Access;
use mvn_source::{Text, text};
use serde_json::{Value, json};

use super::{Adapter, Answer, count, memory, said, string};

/// The points that one request replaces.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Group {
    /// The breakpoints in the source with this path.
    Lines(String),
    Routines,
    Instructions,
    Data,
}

/// A point that the editor asked for.
pub(super) struct Wanted {
    id: u32,
    group: Group,
    /// As the editor sent it.
    request: Value,
    /// The debugger's number for it, or why it has none.
    number: Result<u32, Text>,
}

impl Adapter {
    pub(super) fn set_line_breakpoints(&mut self, arguments: &Value) -> Answer {
        self.set_points(Group::Lines(string(&arguments["source"], "path")?.to_owned()), arguments)
    }

    pub(super) fn set_points(&mut self, group: Group, arguments: &Value) -> Answer {
        let mut old: Vec<_> = self.points.extract_if(.., |point| point.group == group).collect();
        let mut answers = Vec::new();
        for request in arguments["breakpoints"].as_array().into_iter().flatten() {
            // One that stays is not set again, since a watch belongs to the call that it was set in.
            let point = match old.iter().position(|point| point.request == *request) {
                Some(at) => old.remove(at),
                None => {
                    self.points_made += 1;
                    let number = self.bind(&group, request);
                    Wanted {
                        id: self.points_made,
                        group: group.clone(),
                        request: request.clone(),
                        number,
                    }
                }
            };
            answers.push(self.describe(&point));
            self.points.push(point);
        }
        for point in old {
            if let (Ok(number), Some(program)) = (point.number, &mut self.program) {
                program.debugger.delete(number);
            }
        }
        Ok(json!({ "breakpoints": answers }))
    }

    pub(super) fn bind_earlier_points(&mut self) {
        for mut point in std::mem::take(&mut self.points) {
            point.number = self.bind(&point.group, &point.request);
            self.event(
                "breakpoint",
                json!({ "reason": "changed", "breakpoint": self.describe(&point) }),
            );
            self.points.push(point);
        }
    }

    fn bind(&mut self, group: &Group, request: &Value) -> Result<u32, Text> {
        let line = count(&request["line"]).saturating_add(self.line_shift);
        let program = self.program()?;
        if program.is_undebugged {
            return Err(text!(
                "the program runs without debugging",
                "o programa está sendo executado sem depuração"
            ));
        }
        let debugger = &mut program.debugger;
        let test = request["condition"].as_str().map(str::trim).filter(|test| !test.is_empty());
        let test = test.map(|test| format!(" if {test}")).unwrap_or_default();
        let target = match group {
            Group::Lines(path) => {
                let mut names = debugger.build().sources.iter().map(|file| file.name());
                let name = names.find(|name| same_file::is_same_file(name, path).unwrap_or(false));
                let name = name.ok_or_else(|| {
                    text!(
                        "this file is not a part of the program",
                        "este arquivo não faz parte do programa"
                    )
                })?;
                format!("{name}:{line}")
            }
            Group::Routines => string(request, "name")?.to_owned(),
            Group::Instructions => {
                format!("{:#X}", memory::address(request, "instructionReference")?)
            }
            Group::Data => {
                let id = string(request, "dataId")?;
                let (frame, expression) = id.split_once(':').unwrap_or(("0", id));
                let access = match request["accessType"].as_str() {
                    Some("read") => Access::Read,
                    Some("readWrite") => Access::Any,
                    _ => Access::Write,
                };
                debugger.select_frame(frame.parse().unwrap_or(0))?;
                return Ok(debugger.watch(&format!("{expression}{test}"), access)?.number);
            }
        };
        Ok(debugger.break_at(&format!("{target}{test}"))?.number)
    }

    fn describe(&self, point: &Wanted) -> Value {
        let mut described = json!({ "id": point.id, "verified": point.number.is_ok() });
        if let Err(cause) = &point.number {
            described["message"] = said(cause).into();
        } else if let Some(program) = &self.program
            && let Some(set) =
                program.debugger.points().iter().find(|it| Ok(it.number) == point.number)
            && let (None, Some(&address)) = (set.access, set.addresses.first())
        {
            described["instructionReference"] = memory::reference(address).into();
            self.locate(&mut described, "source", program.debugger.build().span_at(address));
        }
        described
    }

    pub(super) fn data_breakpoint_info(&mut self, arguments: &Value) -> Answer {
        let name = string(arguments, "name")?;
        let (frame, expression) =
            match arguments.get("variablesReference").filter(|it| count(it) > 0) {
                Some(reference) => self.member(reference, name)?,
                None => (Self::frame_of(arguments), name.to_owned()),
            };
        let debugger = &mut self.program()?.debugger;
        debugger.select_frame(frame)?;
        let is_in_memory = debugger.place(&expression).is_ok_and(|place| !place.bytes().is_empty());
        if !is_in_memory {
            let cause = text!("`{name}` is not in memory", "`{name}` não está na memória");
            return Ok(json!({ "dataId": null, "description": said(&cause) }));
        }
        Ok(json!({
            "dataId": format!("{frame}:{expression}"),
            "description": name,
            "accessTypes": ["write", "read", "readWrite"],
        }))
    }

    /// The protocol's word for a stop at the debugger's point, and the editor's name for that point.
    pub(super) fn reason_of(&self, number: u32) -> (&'static str, Option<u32>) {
        let point = self.points.iter().find(|point| point.number == Ok(number));
        let reason = match point.map(|point| &point.group) {
            Some(Group::Lines(_)) => "breakpoint",
            Some(Group::Routines) => "function breakpoint",
            Some(Group::Instructions) => "instruction breakpoint",
            // Only a watch goes away by itself.
            Some(Group::Data) | None => "data breakpoint",
        };
        (reason, point.map(|point| point.id))
    }

    pub(super) fn forget_ended_watches(&mut self) {
        let Some(program) = &self.program else { return };
        let is_set = |number: &u32| program.debugger.points().iter().any(|it| it.number == *number);
        let ended =
            self.points.extract_if(.., |point| point.number.as_ref().is_ok_and(|it| !is_set(it)));
        for point in ended.collect::<Vec<_>>() {
            let breakpoint = json!({ "id": point.id, "verified": false });
            self.event("breakpoint", json!({ "reason": "removed", "breakpoint": breakpoint }));
        }
    }
}
