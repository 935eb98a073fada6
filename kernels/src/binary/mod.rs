//! Binary fields.
