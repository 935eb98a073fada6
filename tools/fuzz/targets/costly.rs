//! Input that is fine, but too large for a fuzzer's pace.

/// Whether some number could be an exponent or a size that is permitted, but takes gigabytes.
pub fn is_costly(input: &str) -> bool {
    let mut numbers =
        input.split(|c: char| !c.is_ascii_digit()).filter_map(|run| run.parse::<u64>().ok());
    let is_large = |word: &str| word.parse::<f64>().is_ok_and(|x| x >= 1e5);
    let mut floats = input.split(|c: char| !c.is_ascii_digit() && !".eE+".contains(c));
    let is_hidden =
        input.to_lowercase().contains("0x") || input.contains('⁰') || input.contains("\\\n");
    is_hidden && input.len() > 8
        || numbers.any(|number| (100_000..=1 << 32).contains(&number))
        || floats.any(|word| word.contains(['e', 'E']) && is_large(word))
}
