//! The value of a matrix at one element, as far as a world shows it without looking into any
//! quantifier. Elements that nothing joins are taken to be different and far apart.

use crate::base::Result;
use crate::base::budget::Meter;
use crate::prove::store::{Argument, Connective, Constant, Constants, Id, Op, Predicate, Store};
use crate::prove::world::World;

pub struct Glance<'a> {
    store: &'a Store,
    world: &'a World,
    meter: &'a Meter,
    element: Constant,
    /// Whether the world has spoken of some atom about the element.
    pub is_familiar: bool,
}

impl<'a> Glance<'a> {
    pub fn at(element: Constant, store: &'a Store, world: &'a World, meter: &'a Meter) -> Self {
        Glance {
            store,
            world,
            meter,
            element,
            is_familiar: false,
        }
    }

    pub fn matrix(&mut self, matrix: Id) -> Result<Option<bool>> {
        self.value(matrix, &[self.element])
    }

    /// `values` has an element for each variable, the last for `Bound(0)`.
    fn value(&mut self, id: Id, values: &[Constant]) -> Result<Option<bool>> {
        self.meter.step()?;
        let (connective, parts) = match self.store.op(id) {
            Op::Atom(predicate, arguments) => return self.atom(*predicate, arguments, values),
            Op::Bind(_) => return Ok(self.world.relevant.value(id)),
            Op::Join(connective, parts) => (*connective, parts),
        };
        // The value of a part that settles the whole, and the value of the whole then.
        let settling = match connective {
            Connective::Not => return Ok(self.value(parts[0], values)?.map(|value| !value)),
            Connective::Iff => {
                let left = self.value(parts[0], values)?;
                let right = self.value(parts[1], values)?;
                return Ok(left.zip(right).map(|(left, right)| left == right));
            }
            Connective::And => false,
            Connective::Or | Connective::Implies => true,
        };
        let mut whole = Some(!settling);
        for (place, &part) in parts.iter().enumerate() {
            let is_premise = connective == Connective::Implies && place == 0;
            match self.value(part, values)? {
                Some(value) if (value != is_premise) == settling => return Ok(Some(settling)),
                Some(_) => {}
                None => whole = None,
            }
        }
        Ok(whole)
    }

    fn atom(
        &mut self,
        predicate: Predicate,
        arguments: &[Argument],
        values: &[Constant],
    ) -> Result<Option<bool>> {
        let world = self.world;
        let element = |argument: &Argument| match *argument {
            Argument::Constant(constant) => world.classes.leader(constant),
            Argument::Bound(index) => values[values.len() - 1 - index as usize],
        };
        let tuple: Constants = arguments.iter().map(element).collect();
        let is_near = |radius: u64| {
            let distance = world.links.distance(tuple[0], tuple[1], self.meter);
            distance.is_some_and(|distance| distance <= radius)
        };
        let known = match predicate {
            Predicate::Equal if tuple[0] == tuple[1] => Some(true),
            Predicate::Within(radius) if is_near(radius) => Some(true),
            _ => world.value(predicate, &tuple),
        };
        let is_variable = |argument: &Argument| matches!(argument, Argument::Bound(_));
        self.is_familiar |=
            known.is_some() && arguments.iter().any(is_variable) && tuple.contains(&self.element);
        match (known, predicate) {
            (None, Predicate::Equal | Predicate::Within(_)) => Ok(Some(false)),
            (None, Predicate::Defined(number)) => {
                match self.store.definitions[number as usize].body {
                    Some(body) => self.value(body, &tuple),
                    None => Ok(None),
                }
            }
            _ => Ok(known),
        }
    }
}
