//! `polyntt rs protect` and `polyntt rs repair`.

use std::fs;
use std::process::Output;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::{fails, file, run};

fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut bytes);
    bytes
}

/// Runs `polyntt rs` on a file with these bytes.
fn rs(args: &[&str], bytes: &[u8]) -> Output {
    let path = file(&format!("{:?}.bytes", std::thread::current().id()), bytes);
    let output = run(&[&["rs"], args, &[&path]].concat(), b"");
    fs::remove_file(path).unwrap();
    output
}

fn protect(bytes: &[u8]) -> Vec<u8> {
    let output = rs(&["protect"], bytes);
    assert!(output.status.success() && output.stderr.is_empty());
    output.stdout
}

fn message(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[track_caller]
fn repairs(damaged: &[u8], original: &[u8]) {
    let output = rs(&["repair"], damaged);
    assert!(
        output.status.success() && output.stdout == original,
        "{} bytes: {}",
        original.len(),
        message(&output)
    );
}

#[test]
fn ordinary_damage_is_repaired() {
    for len in [0, 1, 192, 193, 4095, 4096, 32_767, 100_000, 1 << 20] {
        let original = noise(1, len);
        let whole = protect(&original);
        assert!(rs(&["repair"], &whole).stderr.is_empty());
        repairs(&whole, &original);
        // Half of all that was added, headers included.
        let (burst, middle) = (((whole.len() - len) / 2).min(whole.len() / 3), whole.len() / 2);
        for start in [0, middle - 7, whole.len() - burst] {
            let around =
                |filling: &[u8]| [&whole[..start], filling, &whole[start + burst..]].concat();
            [vec![0; burst], noise(2, burst), Vec::new()]
                .iter()
                .for_each(|filling| repairs(&around(filling), &original));
        }
        repairs(
            &[b"x", &whole[..middle], &noise(3, 5000), &whole[middle..], b"\n"].concat(),
            &original,
        );
        repairs(&[&whole[..9], &whole[10..middle], &whole[middle + 1..]].concat(), &original);
        repairs(&[&whole[middle..], &whole[..middle], &whole[..middle]].concat(), &original);
    }
}

#[test]
fn one_wrong_byte_in_every_piece_is_corrected() {
    let original = noise(4, 1_200_000);
    let mut damaged = protect(&original);
    assert!(damaged.len() < original.len() * 114 / 100);
    // Each place in a piece has its turn.
    damaged.chunks_mut(1056).zip(0..).for_each(|(piece, i)| piece[i % 1056] ^= 1 + (i % 255) as u8);
    repairs(&damaged, &original);
    let expected =
        format!("polyntt: repaired (single bytes corrected: {})\n", damaged.len() / 1056);
    assert_eq!(message(&rs(&["repair"], &damaged)), expected);
}

#[test]
fn losses_are_named_and_the_rest_is_salvaged() {
    let original = noise(5, 100_000);
    let mut damaged = protect(&original);
    damaged[10 * 1056..30 * 1056].fill(0);
    let (output, salvaged) = (rs(&["repair"], &damaged), rs(&["repair", "--salvage"], &damaged));
    for output in [&output, &salvaged] {
        assert!(
            output.status.code() == Some(1)
                && message(output).contains("lost: bytes 10240 to 30719\n")
        );
    }
    assert!(output.stdout == original[..10_240]);
    assert!(salvaged.stdout == [&original[..10_240], &[0; 20_480], &original[30_720..]].concat());
}

/// With 200% of parity, a group has 26.7 MiB.
#[test]
fn a_file_of_several_groups() {
    let (original, group) = (noise(6, 1 << 20).repeat(56), 6824);
    let whole = rs(&["protect", "--parity", "200%"], &original).stdout;
    let first = (3 * (group + 1) + 3) * 4128;
    repairs(
        &[&whole[..999], &whole[1000..first - 9_000_000], &whole[first + 9_000_000..]].concat(),
        &original,
    );

    let output = rs(&["repair", "--salvage"], &whole[first..]);
    assert!(
        !output.status.success()
            && message(&output).contains(&format!("bytes 0 to {}\n", group * 4096 - 1))
    );
    assert!(output.stdout[group * 4096..] == original[group * 4096..]);
    let output = rs(&["repair"], &whole[..first]);
    assert!(
        !output.status.success()
            && message(&output).contains(&format!("bytes {} to the end", group * 4096))
    );
}

/// Gives a piece of 256 bytes the check that fits it.
fn seal(piece: &mut [u8]) {
    let mut digest = crc64fast::Digest::new();
    digest.write(&piece[..280]);
    piece[280..].copy_from_slice(&digest.sum64().to_le_bytes());
}

#[test]
fn wrong_bytes_never_pass() {
    let (small, large) = (protect(b"small"), protect(&noise(7, 3000)));
    let mut forged = small.clone();
    forged[24] ^= 1;
    seal(&mut forged[..288]);
    let output = rs(&["repair"], &forged);
    assert!(!output.status.success() && output.stdout.is_empty());
    // Another file's pieces are damage, until there are too many of them.
    repairs(&[&small, &large[small.len() / 2..]].concat(), &noise(7, 3000));
    assert!(
        message(&rs(&["repair"], &[large, protect(&noise(8, 3000))].concat())).contains("mixes")
    );

    let mut later = small;
    for piece in later.chunks_mut(288) {
        piece[4] = 2;
        seal(piece);
    }
    fails(&["rs", "repair", &file("later.prs", later)], "format version 2 is not known");
    fails(&["rs", "repair", &file("foreign.prs", noise(9, 9000))], "no protected file");
    fails(&["rs", "repair", "-"], "no protected file");
    fails(&["rs", "protect", "--parity", "0", "-"], "from 1 to 200");
}

#[test]
fn the_stored_file_of_version_1_opens_and_is_what_we_write() {
    let stored = include_bytes!("../data/version-1.prs");
    let original = b"Any k shards restore the rest.\n".repeat(20);
    repairs(stored, &original);
    repairs(&stored[3 * 288..], &original);
    assert!(run(&["rs", "protect", "-"], &original).stdout == stored);
}
