//! What the page is told of the variables, and of the expressions and points that the user typed.

use mvn_core::{LAST_WORD, Machine};
use mvn_debug::{Access, Place};
use mvn_source::{Locale, Shape, Text, printable, text};
use serde_json::{Value, json};

use crate::both;
use crate::engine::Engine;

const MOST_VARIABLES: usize = 200;

pub(crate) struct Row {
    pub name: String,
    pub address: Option<u16>,
    shown: Text,
    /// For an array, the shape of an element and how many there are.
    array: Option<(Shape, u32)>,
}

impl Row {
    /// An array's elements are given only if its name is among those `unfolded`.
    pub(crate) fn to_json(&self, machine: &Machine, unfolded: &[String]) -> Value {
        let mut elements = Vec::new();
        if let (Some((shape, length)), Some(start)) = (&self.array, self.address)
            && unfolded.contains(&self.name)
        {
            let addresses = (start..=LAST_WORD + 1).step_by(shape.bytes().max(1) as usize);
            for address in addresses.take(*length as usize) {
                let shown = Place::Variable(address, shape.clone()).show(machine);
                elements.push(printable(&shown).into_owned());
            }
        }
        json!({
            "name": printable(&self.name),
            "address": self.address.unwrap_or(0),
            "hasAddress": self.address.is_some(),
            "value": printable(self.shown.get(Locale::English)),
            "shown": both(&self.shown),
            "length": self.array.as_ref().map(|(_, length)| length),
            "elements": elements,
        })
    }
}

impl From<mvn_debug::Value> for Row {
    fn from(value: mvn_debug::Value) -> Self {
        let shown = match (value.shown, value.remark) {
            (shown, Some(remark)) => {
                text!("{shown} ({remark})", "{shown} ({remark})", shown, remark)
            }
            (shown, None) => shown,
        };
        let array = match &value.place {
            Some(Place::Variable(_, Shape::Array(element, length))) => {
                Some(((**element).clone(), *length))
            }
            _ => None,
        };
        Self {
            name: value.name,
            address: value.place.map(|place| place.bytes().start),
            shown,
            array,
        }
    }
}

impl Engine<'_> {
    /// A compiled program's variables in scope and its data stack; in assembly, the labelled data.
    pub(crate) fn variables(&self) -> Vec<Row> {
        let build = self.debugger.build();
        let machine = self.debugger.machine();
        if build.has_statements() {
            let values = self.debugger.data_stack().into_iter().chain(self.debugger.variables());
            return values.take(MOST_VARIABLES).map(Row::from).collect();
        }
        let mut rows = Vec::new();
        for label in build.program.labels() {
            let address = label.address.value;
            if build.has_data_at(address) && rows.len() < MOST_VARIABLES {
                let number = Place::Word(address).number(machine).unwrap_or(0.0);
                let shown = Text::verbatim(number.to_string());
                // The data that follow with no label of their own are the rest of an array.
                let goes_on =
                    |&next: &u16| build.has_data_at(next) && build.program.label_at(next).is_none();
                let more = (address + 2..=LAST_WORD).step_by(2).take_while(goes_on).count() as u32;
                let array =
                    (more > 0).then_some((Shape::Integer { bytes: 2, signed: true }, more + 1));
                rows.push(Row { name: label.name.clone(), address: Some(address), shown, array });
            }
        }
        rows
    }

    pub(crate) fn displays(&self) -> Vec<Value> {
        let row = |(number, text, shown): (u32, &str, Option<Text>)| {
            let shown =
                shown.unwrap_or_else(|| text!("<not in scope here>", "<fora do escopo aqui>"));
            json!({ "number": number, "text": printable(text), "shown": both(&shown) })
        };
        self.debugger.displays().into_iter().map(row).collect()
    }

    /// The points that the user typed, each as its command.
    pub(crate) fn typed_points(&self) -> Vec<Value> {
        let mut rows = Vec::new();
        for point in self.debugger.points().iter().filter(|point| !self.marks.made(point)) {
            let command = match point.access {
                None => "break",
                Some(Access::Write) => "watch",
                Some(Access::Read) => "rwatch",
                Some(Access::Any) => "awatch",
            };
            let test = point.condition.as_ref().map(|it| format!(" if {it}")).unwrap_or_default();
            let text = format!("{command} {}{test}", point.target);
            rows.push(json!({ "number": point.number, "text": printable(&text) }));
        }
        rows
    }
}
