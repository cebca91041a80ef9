//! An edit against running the edited script afresh.
