//! `polyntt rs`.

use crate::{fails, file, ok, run};

fn rs<'a>(options: &'a str, operand: &'a str) -> Vec<&'a str> {
    ["rs"].into_iter().chain(options.split(' ')).chain([operand]).collect()
}

#[test]
fn evaluation_codes() {
    assert_eq!(ok(&rs("encode --mod 11 -n 8", "5 3 1 9")), "5 7 10 2 4 4 1 5");
    assert_eq!(ok(&rs("encode --mod 11 -n 8 --systematic", "5 7 10 2")), "5 7 10 2 4 4 1 5");
    assert_eq!(ok(&rs("encode --mod 11 -n 3 -k 2", "4")), "4 4 4");
    assert_eq!(ok(&rs("decode --mod 11 -k 4", "5 7 1 2 9 4 1 5")), "5 3 1 9\n2 4");
    assert_eq!(
        ok(&rs("decode --mod 11 -k 4 --erasures 0,1,2,3", "0 0 0 2 4 4 1 5")),
        "5 3 1 9\n0 1 2"
    );
    assert_eq!(
        ok(&rs("decode --mod 13 -k 2 --points 1,2,3,4,5,6 --json", "3 8 6 0 7 1")),
        r#"{"message": [11, 7], "corrected": [0, 1]}"#
    );
}

#[test]
fn files_of_bytes() {
    let data: Vec<u8> = (0..1000u32).map(|i| (i * i % 251) as u8).collect();
    for code in ["--preset ccsds", "--preset dvd-outer", "--field 0x11b -n 40 -k 30 --first-root 3"]
    {
        let mut words = run(&rs(&format!("encode {code}"), "-"), &data).stdout;
        let last = words.len() - 1;
        [0, 7, 300, last].into_iter().for_each(|i| words[i] ^= 0x55);
        let output = run(&rs(&format!("decode {code} --erasures 300,301"), "-"), &words);
        assert_eq!(output.stdout, data, "{code}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("corrected: 4"));
    }
    let block = [32, 91, 11, 120, 209, 114, 220, 77, 67, 64, 236, 17, 236, 17, 236, 17];
    let word = run(&rs("encode --preset qr -n 26 -k 16", "-"), &block).stdout;
    assert_eq!(word[16..], [196, 35, 39, 119, 235, 215, 231, 226, 93, 23]);
}

#[test]
fn blocks_stream_across_batches() {
    let (data, code) =
        (Vec::from_iter((0..100_001u32).map(|i| (i % 251) as u8)), "--field 0x11d -n 5 -k 3");
    let mut words = run(&rs(&format!("encode {code}"), &file("frames.bin", &data)), b"").stdout;
    assert!(words.chunks(5).zip(data.chunks(3)).all(|(word, message)| word.starts_with(message)));
    words[100_000..100_002].fill(0xFF);
    let options = format!("decode {code} --erasures 100000,100001");
    assert!(run(&rs(&options, &file("words.bin", words)), b"").stdout == data);
}

#[test]
fn refusals() {
    fails(&rs("encode --mod 11 --points 1,2,1", "1 2"), "points 0 and 2 are equal");
    fails(&rs("encode --mod 11 -n 2", "1 2 3"), "k = 3");
    fails(&rs("encode --mod 11 -n 12", "1"), "at most 11");
    fails(&rs("encode --mod 12 -n 4", "1"), "not prime");
    fails(&rs("encode --mod 11", "1"), "-n");
    fails(&rs("encode -n 4", "1"), "--mod");
    fails(&rs("decode --mod 11", "1 2 3"), "-k");
    fails(&rs("decode --mod 11 -k 1", "1 2 3"), "too many errors");
    fails(&rs("decode --mod 11 -k 1 --erasures 3", "1 2 3"), "erasure 3 is out of range");
    fails(&rs("decode --mod 11 -k 2 --erasures 0,1", "1 2 3"), "2 erasures are too many");
    let noise = file("noise.rs", (0..270u32).map(|i| (i * i * i % 253) as u8).collect::<Vec<_>>());
    fails(&rs("decode --preset ccsds", &noise), "block at byte 0");
    fails(&rs("decode --preset ccsds", &file("short.rs", [0; 270])), "cut short");
    fails(&rs("encode --preset ccsds -n 100", &noise), "n = 255");
    fails(&rs("encode --field 0x11c -n 9 -k 5", &noise), "reducible");
}
