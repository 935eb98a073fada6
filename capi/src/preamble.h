/*
 * polyntt: transforms and quasi-linear polynomial arithmetic for word-size moduli.
 * Licence: MIT OR Apache-2.0.
 *
 * Generated from capi/src. To regenerate: UPDATE_HEADER=1 cargo test -p polyntt-capi header
 *
 * Every function follows these rules.
 * - An array is a pointer and a length, with only its element's alignment. A null pointer goes
 *   with length 0. Coefficients are words in [0, n), lowest degree first, and inputs may have
 *   leading zeros. A dense matrix is an array of its rows, one after the other.
 * - Residues and limbs are uint64_t; lengths, counts and indices are size_t; truth is an int.
 * - Outputs come first after the handle and belong to the caller. They are filled whole, padded
 *   with zeros; one that is too short for the result is an error. A series' precision is the
 *   length of its output. An array that is changed in place has exactly the stated length.
 * - A function that makes a handle stores it through its last argument. The new handle does not
 *   depend on the arrays and the handles that it was made from.
 * - A seed is any number. The same seed gives the same result.
 * - An output may overlap inputs, at the price of a copy, but not another output. The
 *   elementwise functions also work in place: pass one pointer as the output and as an operand.
 * - POLYNTT_OK is 0. After any other status the outputs are untouched, and polyntt_last_error
 *   names the cause.
 * - Threads may share a handle. Each handle has a _free function, which also takes null.
 * - The caller's floating-point mode neither matters nor changes. A callback runs in the default
 *   mode, and must return: it may not throw or jump out.
 * - Nothing is constant-time.
 */
