//! Frames, variables and expressions. A part of a variable is known by the expression that names it.

use std::path::Path;

use mvn_core::Register;
use mvn_debug::Place;
use mvn_source::{Shape, Span, Text, text};
use serde_json::{Value, json};

use super::{Adapter, Answer, count, memory, said, string};
use crate::locale::say;

/// What the editor can open to see members.
#[derive(Clone)]
pub(super) struct Container {
    frame: usize,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    Variables,
    Registers,
    /// The parts of the value of an expression, which has this shape.
    Parts(String, Shape),
}

/// What a member is shown as, and the expression that names it.
struct Member {
    name: String,
    expression: String,
}

impl Adapter {
    /// The editor's frames are counted from 1, since some take 0 for none.
    pub(super) fn frame_of(arguments: &Value) -> usize {
        count(&arguments["frameId"]).saturating_sub(1)
    }

    /// Adds a span's line to an object, and its file under `key`.
    pub(super) fn locate(&self, object: &mut Value, key: &str, span: Option<Span>) {
        let Some((program, span)) = self.program.as_ref().zip(span) else { return };
        let Some(file) = program.debugger.build().sources.get(span.file()) else { return };
        let name = Path::new(file.name()).file_name().unwrap_or_default().to_string_lossy();
        object[key] = json!({ "name": name, "path": file.name() });
        object["line"] = (file.line_of(span) - self.line_shift).into();
    }

    pub(super) fn stack_trace(&mut self, arguments: &Value) -> Answer {
        let frames = self.program()?.debugger.frames();
        let levels = Some(count(&arguments["levels"])).filter(|&levels| levels > 0);
        let wanted = (1..).zip(&frames).skip(count(&arguments["startFrame"]));
        let mut shown = Vec::new();
        for (id, frame) in wanted.take(levels.unwrap_or(usize::MAX)) {
            let mut described = json!({
                "id": id,
                "name": said(&frame.call),
                "line": 0,
                "column": 1,
                "instructionPointerReference": memory::reference(frame.address),
            });
            self.locate(&mut described, "source", frame.span);
            shown.push(described);
        }
        Ok(json!({ "stackFrames": shown, "totalFrames": frames.len() }))
    }

    pub(super) fn scopes(&mut self, arguments: &Value) -> Answer {
        let frame = Self::frame_of(arguments);
        self.program()?.debugger.select_frame(frame)?;
        let scopes = [
            (say!("Variables", "Variáveis"), "locals", Contents::Variables),
            (say!("Registers", "Registradores"), "registers", Contents::Registers),
        ];
        let scopes = scopes.map(|(name, hint, contents)| {
            let reference = self.refer_to(Container { frame, contents });
            json!({ "name": name, "presentationHint": hint, "variablesReference": reference, "expensive": false })
        });
        Ok(json!({ "scopes": scopes }))
    }

    fn refer_to(&mut self, container: Container) -> usize {
        self.containers.push(container);
        self.containers.len()
    }

    /// The container that a reference stands for, and its members. It also selects its frame.
    fn open(&mut self, reference: &Value) -> Result<(Container, Vec<Member>), Text> {
        let container = self.containers.get(count(reference).wrapping_sub(1)).cloned();
        let container = container.ok_or_else(|| {
            text!("that value is of an earlier stop", "esse valor é de uma parada anterior")
        })?;
        let debugger = &mut self.program()?.debugger;
        debugger.select_frame(container.frame)?;
        let member = |name: &str, expression| Member { name: name.to_owned(), expression };
        let build = debugger.build();
        let members = match &container.contents {
            Contents::Registers => {
                // An editor's pane is short, and these two matter most.
                let mut registers = Register::ALL;
                registers.sort_by_key(|it| (*it != Register::Ac, *it != Register::Ic));
                registers.iter().map(|it| member(it.name(), it.name().to_owned())).collect()
            }
            Contents::Variables if build.has_statements() => {
                debugger.variables().iter().map(|it| member(&it.name, it.name.clone())).collect()
            }
            // In assembly the variables are the labelled data. A label may look like a register.
            Contents::Variables => {
                let labels = build.program.labels().iter();
                let data = labels.filter(|it| build.has_data_at(it.address.value));
                data.map(|it| member(&it.name, memory::reference(it.address.value))).collect()
            }
            Contents::Parts(whole, Shape::Record(fields) | Shape::Union { fields, .. }) => {
                let names = fields.iter().map(|(name, _)| name).filter(|name| !name.is_empty());
                names.map(|name| member(name, format!("({whole}).{name}"))).collect()
            }
            Contents::Parts(whole, Shape::PointerTo(_)) => vec![member("*", format!("*({whole})"))],
            Contents::Parts(whole, _) => {
                let elements =
                    (0..).map(|index| member(&format!("[{index}]"), format!("({whole})[{index}]")));
                elements.take_while(|element| debugger.place(&element.expression).is_ok()).collect()
            }
        };
        Ok((container, members))
    }

    /// The frame and the expression of a container's member.
    pub(super) fn member(
        &mut self,
        reference: &Value,
        name: &str,
    ) -> Result<(usize, String), Text> {
        let (container, members) = self.open(reference)?;
        let member = members.into_iter().find(|member| member.name == name);
        let member = member
            .ok_or_else(|| text!("`{name}` is not a variable", "`{name}` não é uma variável"))?;
        Ok((container.frame, member.expression))
    }

    pub(super) fn variables(&mut self, arguments: &Value) -> Answer {
        let (container, members) = self.open(&arguments["variablesReference"])?;
        let mut shown = Vec::new();
        for Member { name, expression } in members {
            let mut described = match self.program()?.debugger.evaluate(&expression) {
                Ok(value) => self.describe_value(&value, container.frame, "value"),
                Err(cause) => {
                    json!({ "value": format!("<{}>", said(&cause)), "variablesReference": 0 })
                }
            };
            described["name"] = name.into();
            described["evaluateName"] = expression.into();
            shown.push(described);
        }
        if let (Contents::Variables, Some(stack)) =
            (container.contents, self.program()?.debugger.data_stack())
        {
            let mut described = self.describe_value(&stack, container.frame, "value");
            described["name"] = say!("(stack)", "(pilha)").into();
            shown.push(described);
        }
        Ok(json!({ "variables": shown }))
    }

    /// A value as the editor takes it. Requests differ in the `key` that has the text.
    fn describe_value(&mut self, value: &mvn_debug::Value, frame: usize, key: &str) -> Value {
        let remark = value.remark.as_ref().map(|remark| format!(" ({})", said(remark)));
        let mut described = json!({ "variablesReference": 0 });
        described[key] = format!("{}{}", said(&value.shown), remark.unwrap_or_default()).into();
        if let Some(address) = value.place.as_ref().and_then(|place| place.bytes().next()) {
            described["memoryReference"] = memory::reference(address).into();
        }
        if let Some(Place::Variable(_, shape)) = &value.place
            && matches!(
                shape,
                Shape::Array(..)
                    | Shape::Record(_)
                    | Shape::Union { .. }
                    | Shape::Stack(_)
                    | Shape::PointerTo(_)
            )
        {
            let contents = Contents::Parts(value.name.clone(), shape.clone());
            described["variablesReference"] = self.refer_to(Container { frame, contents }).into();
        }
        described
    }

    pub(super) fn set_variable(&mut self, arguments: &Value) -> Answer {
        let (frame, expression) =
            self.member(&arguments["variablesReference"], string(arguments, "name")?)?;
        self.assign(frame, &expression, string(arguments, "value")?)
    }

    pub(super) fn set_expression(&mut self, arguments: &Value) -> Answer {
        self.assign(
            Self::frame_of(arguments),
            string(arguments, "expression")?,
            string(arguments, "value")?,
        )
    }

    fn assign(&mut self, frame: usize, target: &str, value: &str) -> Answer {
        let debugger = &mut self.program()?.debugger;
        debugger.select_frame(frame)?;
        let assigned = debugger.assign(target, value)?;
        Ok(self.describe_value(&assigned, frame, "value"))
    }

    /// While the program runs, what is typed in the console is for its keyboard.
    pub(super) fn evaluate(&mut self, arguments: &Value) -> Answer {
        let text = string(arguments, "expression")?;
        let is_for_keyboard = self.run.is_some() && arguments["context"] == "repl";
        let program = self.program()?;
        if is_for_keyboard {
            let console = program.debugger.devices_mut().console_mut();
            if text == "^D" {
                console.end_input()
            } else {
                console.type_text(&format!("{text}\n"))
            }
            program.is_waiting = false;
            return Ok(json!({ "result": "", "variablesReference": 0 }));
        }
        let frame = Self::frame_of(arguments);
        program.debugger.select_frame(frame)?;
        let value = program.debugger.evaluate(text)?;
        Ok(self.describe_value(&value, frame, "result"))
    }
}
