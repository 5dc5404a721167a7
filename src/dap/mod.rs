//! `mvn dap`: the debugger, for editors that speak the Debug Adapter Protocol.
//!
//! One loop answers a request if there is one, and otherwise runs the program for a slice. The
//! program starts once it is launched and the editor has set its breakpoints, in either order.

mod console;
mod launch;
mod memory;
mod points;
mod running;
mod variables;

use std::sync::mpsc::TryRecvError;

use mvn_debug::{Motion, Run};
use mvn_source::{Text, text};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::host::messages;
use crate::locale::{self, said};
use launch::Program;
use points::{Group, Wanted};
use running::Direction::{Backward, Forward};
use variables::Container;

/// The body of a response, or why the request is refused.
type Answer = Result<Value, Text>;

/// The machine is the only thread.
const THREAD: u32 = 1;

#[derive(Default)]
struct Adapter {
    program: Option<Program>,
    is_configured: bool,
    /// 1 if the editor counts lines from 0.
    line_shift: usize,
    points: Vec<Wanted>,
    points_made: u32,
    /// What the editor may open, by its reference less 1. Every motion empties it.
    containers: Vec<Container>,
    /// The motion under way.
    run: Option<Run>,
    /// They are sent after the response that they follow from.
    events: Vec<Value>,
    messages_sent: u64,
    has_disconnected: bool,
}

pub(crate) fn serve() -> Outcome {
    let requests = messages::receive()?;
    let mut adapter = Adapter::default();
    while !adapter.has_disconnected {
        let request = if adapter.can_advance() {
            requests.try_recv()
        } else {
            requests.recv().map_err(|_| TryRecvError::Disconnected)
        };
        match request {
            Ok(request) if request["type"] == "request" => adapter.respond(&request)?,
            Ok(_) => {}
            Err(TryRecvError::Empty) => adapter.advance(),
            Err(TryRecvError::Disconnected) => break,
        }
        for event in std::mem::take(&mut adapter.events) {
            adapter.send(event)?;
        }
    }
    Ok(())
}

impl Adapter {
    fn respond(&mut self, request: &Value) -> Outcome {
        let command = request["command"].as_str().unwrap_or_default();
        let answer = self.answer(command, &request["arguments"]);
        let mut response = json!({
            "type": "response",
            "request_seq": request["seq"],
            "command": command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(cause) => response["message"] = said(&cause).into(),
        }
        self.send(response)
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        let by_instruction = arguments["granularity"] == "instruction";
        let step = |motion| if by_instruction { Motion::Instruction } else { motion };
        match command {
            "initialize" => Ok(self.initialize(arguments)),
            "launch" => self.launch(arguments),
            "configurationDone" => self.finish_configuration(),
            "setBreakpoints" => self.set_line_breakpoints(arguments),
            "setFunctionBreakpoints" => self.set_points(Group::Routines, arguments),
            "setInstructionBreakpoints" => self.set_points(Group::Instructions, arguments),
            "setDataBreakpoints" => self.set_points(Group::Data, arguments),
            "dataBreakpointInfo" => self.data_breakpoint_info(arguments),
            "setExceptionBreakpoints" => Ok(Value::Null),
            "threads" => Ok(json!({ "threads": [{ "id": THREAD, "name": "MVN" }] })),
            "continue" => self.start(Motion::Continue, Forward),
            "next" => self.start(step(Motion::Over), Forward),
            "stepIn" => self.start(step(Motion::Line), Forward),
            "stepOut" => self.start(Motion::Out, Forward),
            "stepBack" => self.start(step(Motion::Over), Backward),
            "reverseContinue" => self.start(Motion::Continue, Backward),
            "pause" => self.pause(),
            "exceptionInfo" => self.exception_info(),
            "stackTrace" => self.stack_trace(arguments),
            "scopes" => self.scopes(arguments),
            "variables" => self.variables(arguments),
            "setVariable" => self.set_variable(arguments),
            "setExpression" => self.set_expression(arguments),
            "evaluate" => self.evaluate(arguments),
            "disassemble" => self.disassemble(arguments),
            "readMemory" => self.read_memory(arguments),
            "disconnect" => {
                self.has_disconnected = true;
                Ok(Value::Null)
            }
            _ => {
                Err(text!("there is no request `{command}`", "a requisição `{command}` não existe"))
            }
        }
    }

    fn initialize(&mut self, arguments: &Value) -> Value {
        locale::follow_editor(arguments["locale"].as_str());
        self.line_shift = usize::from(arguments["linesStartAt1"] == false);
        self.event("initialized", json!({}));
        let supported = [
            "ConfigurationDoneRequest",
            "ConditionalBreakpoints",
            "FunctionBreakpoints",
            "InstructionBreakpoints",
            "DataBreakpoints",
            "StepBack",
            "SteppingGranularity",
            "SetVariable",
            "SetExpression",
            "EvaluateForHovers",
            "ExceptionInfoRequest",
            "DisassembleRequest",
            "ReadMemoryRequest",
        ];
        supported.into_iter().map(|name| (format!("supports{name}"), true)).collect()
    }

    fn program(&mut self) -> Result<&mut Program, Text> {
        self.program.as_mut().ok_or_else(|| {
            text!(
                "no program was launched, or it has ended",
                "nenhum programa foi iniciado, ou ele já terminou"
            )
        })
    }

    fn event(&mut self, name: &str, body: Value) {
        self.events.push(json!({ "type": "event", "event": name, "body": body }));
    }

    /// Writes in the editor's console. The category is `stdout`, `stderr`, or `console` for our own.
    fn output(&mut self, category: &str, text: &str) {
        if !text.is_empty() {
            self.event("output", json!({ "category": category, "output": text }));
        }
    }

    fn send(&mut self, mut message: Value) -> Outcome {
        self.messages_sent += 1;
        message["seq"] = self.messages_sent.into();
        Ok(messages::send(&message)?)
    }
}

/// A string that a request must have.
fn string<'a>(arguments: &'a Value, key: &str) -> Result<&'a str, Text> {
    arguments[key]
        .as_str()
        .ok_or_else(|| text!("the request needs `{key}`", "a requisição precisa de `{key}`"))
}

/// A count or an index, which is 0 if it is missing.
fn count(value: &Value) -> usize {
    value.as_u64().map_or(0, |count| usize::try_from(count).unwrap_or(usize::MAX))
}
