//! Base cases of the toolbox.
