//! Changing what the user names, and keeping expressions on display.

use mvn_core::Console;
use mvn_source::{Shape, Text, text};

use crate::expression::Expression;
use crate::inspect::{Sight, in_expression};
use crate::value::encode_number;
use crate::{Debugger, Place, Value};

impl<C: Console> Debugger<C> {
    /// Stores a value in what `target` names, and gives what that then holds. In a compiled program
    /// both are expressions. Going back past this moment undoes it.
    pub fn assign(&mut self, target: &str, value: &str) -> Result<Value, Text> {
        let target = target.trim();
        let value = value.trim();
        let sight = self.sight();
        let (place, is_constant) = sight.place(target)?;
        if is_constant {
            return Err(text!(
                "`{target}` is `const`, so the program may have its value built in",
                "a variável `{target}` é `const`, e o valor dela pode estar embutido no código"
            ));
        }
        let bytes = sight.encode(&place, value)?;
        let is_optimised = sight.scene_for(target).is_some_and(|scene| !scene.map.is_exact);
        let mut assigned =
            sight.evaluate(target).unwrap_or_else(|_| Value::new(target, Text::default()));
        self.store(&place, &bytes);
        // Not by its name, which may mean another place now, as after `set v[v[0]] 1`.
        assigned.shown = Text::verbatim(place.show(self.machine()));
        if is_optimised {
            assigned.remark = Some(text!(
                "this may have no effect, since optimised code may not read `{target}` again; at `-Og` it does",
                "a alteração pode não ter efeito, pois o código otimizado talvez não leia `{target}` de novo; com `-Og`, ele lê"
            ));
        }
        Ok(assigned)
    }

    /// Adds an expression to those that are [shown at every stop](Self::displays), and gives its
    /// number. Its names need not be in scope yet.
    pub fn display(&mut self, text: &str) -> Result<u32, Text> {
        let text = text.trim();
        let sight = self.sight();
        match sight.scene_for(text) {
            Some(scene) => {
                for name in Expression::parse(text, sight.build, scene.map)?.names() {
                    sight.build.require_in_scope(name, None)?;
                }
            }
            None => _ = sight.evaluate(text)?,
        }
        self.displays_made += 1;
        self.displayed.push((self.displays_made, text.to_owned()));
        Ok(self.displays_made)
    }

    /// Takes an expression off display, and says whether it was on.
    pub fn undisplay(&mut self, number: u32) -> bool {
        let before = self.displayed.len();
        self.displayed.retain(|&(other, _)| other != number);
        self.displayed.len() < before
    }

    /// Each expression on display with its number, and its value unless it is out of scope.
    pub fn displays(&self) -> Vec<(u32, &str, Option<Text>)> {
        if self.displayed.is_empty() {
            return Vec::new();
        }
        let sight = self.sight();
        let shown =
            self.displayed.iter().map(|(number, text)| (*number, &**text, sight.displayed(text)));
        shown.collect()
    }
}

impl Sight<'_> {
    fn displayed(&self, text: &str) -> Option<Text> {
        match self.evaluate(text) {
            Ok(value) => value.remark.is_none().then_some(value.shown),
            Err(cause) => {
                let scene = self.scene_for(text)?;
                let expression = Expression::parse(text, self.build, scene.map).ok()?;
                let is_in_scope =
                    |name: &&str| scene.find(name, scene.viewpoint(self.frame)).is_ok();
                expression
                    .names()
                    .iter()
                    .all(is_in_scope)
                    .then(|| text!("<{cause}>", "<{cause}>", cause))
            }
        }
    }

    /// A plain number is read as the place takes one, and anything else as an expression.
    fn encode(&self, place: &Place, text: &str) -> Result<Vec<u8>, Text> {
        let plain = place.encode(text, self.build);
        let (Place::Variable(_, shape), Some(scene)) = (place, &self.scene) else { return plain };
        if plain.is_ok() && !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return plain;
        }
        if matches!(
            shape,
            Shape::Array(..) | Shape::Record(_) | Shape::Union { .. } | Shape::Stack(_)
        ) {
            return Err(text!(
                "only a number or a pointer can be set; choose a part, as in `v[0]` or `s.x`",
                "só um número ou um ponteiro pode ser alterado; escolha uma parte, como `v[0]` ou `s.x`"
            ));
        }
        let worked = Expression::parse(text, self.build, scene.map).and_then(|expression| {
            let number = self.evaluator(scene).number(&expression);
            number.map_err(|trouble| in_expression(text, trouble.cause(scene)))
        });
        match worked {
            Ok((number, _)) => {
                encode_number(number, shape).ok_or_else(|| crate::value::unfit(text))
            }
            // `inf` and `nan` are not names.
            Err(_) if plain.is_ok() && matches!(shape, Shape::Float { .. }) => plain,
            Err(cause) => Err(cause),
        }
    }
}
