//! Big integers and big coefficients.
