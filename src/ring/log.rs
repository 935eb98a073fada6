//! Discrete logarithms modulo a prime.
