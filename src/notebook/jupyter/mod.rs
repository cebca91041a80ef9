//! Results and sessions for Jupyter.
//!
//! `display` makes the outputs of a statement, for the kernel and for a file alike. Their HTML is
//! that of the web page, made `portable`. `ipynb` writes a notebook, and `read` takes the scripts
//! out of one.

pub mod display;
pub mod ipynb;
mod portable;
pub mod read;
