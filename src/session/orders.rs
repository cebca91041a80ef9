//! What to tell a user who brings `<` to a command that knows nothing of orders.

use crate::logic::Class;
use crate::structure::Structure;

/// For a formula with `<` that is judged on all structures of a class.
pub fn unassumed(class: Class) -> String {
    let said = "< is any binary relation here, not only an order";
    match class.degree {
        None => format!("{said}; add the axioms of one to the formula if you mean that"),
        Some(degree) => format!(
            "{said}; a linear order of more than {} has degree over {degree}",
            crate::base::text::counted(degree + 1, "element")
        ),
    }
}

/// For neighbourhoods of some radius in these structures.
pub fn without_locality(structures: &[&Structure], radius: u64) -> Option<String> {
    let said = "in a linear order all elements are adjacent, so each ball is the whole structure; \
        `:game` is the tool for orders";
    (radius > 0 && structures.iter().any(|own| own.is_ordered())).then(|| said.into())
}
