//! Seeded matrices, and p3-uni-stark's prover for p3-keccak-air, as Plonky3's examples set it up.

use p3_baby_bear::BabyBear;
use p3_challenger::{HashChallenger, SerializingChallenger32, SerializingChallenger64};
use p3_commit::ExtensionMmcs;
use p3_dft::TwoAdicSubgroupDft;
use p3_field::extension::BinomialExtensionField;
use p3_fri::{FriParameters, TwoAdicFriPcs};
use p3_goldilocks::Goldilocks;
use p3_keccak::{Keccak256Hash, KeccakF, VECTOR_LEN};
use p3_keccak_air::{KeccakAir, generate_trace_rows};
use p3_matrix::dense::RowMajorMatrix;
use p3_merkle_tree::MerkleTreeMmcs;
use p3_symmetric::{CompressionFunctionFromHasher, PaddingFreeSponge, SerializingHasher};
use p3_uni_stark::StarkConfig;
use polyntt_plonky3::DftField;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    }

    pub fn matrix<F: DftField>(&mut self, height: usize, width: usize) -> RowMajorMatrix<F> {
        RowMajorMatrix::new((0..height * width).map(|_| F::from_u64(self.word())).collect(), width)
    }
}

/// A field that Keccak's permutation is proved over.
pub trait Stark: DftField {
    /// The trace of so many permutations, with the capacity for its extension.
    fn trace(count: usize) -> RowMajorMatrix<Self> {
        let mut random = Random(1);
        generate_trace_rows((0..count).map(|_| std::array::from_fn(|_| random.word())).collect(), 1)
    }

    /// The serialized proof. The search for a proof of work is left out, since on several threads
    /// it may find any witness.
    fn prove(dft: impl TwoAdicSubgroupDft<Self> + Sync, trace: RowMajorMatrix<Self>) -> Vec<u8>;

    /// Whether the verifier, set up with this transform, accepts the proof.
    #[allow(dead_code, reason = "the race only proves")]
    fn verify(dft: impl TwoAdicSubgroupDft<Self> + Sync, proof: &[u8]) -> bool;
}

macro_rules! config {
    ($field:ty, $degree:literal, $challenger:ident, $dft:expr) => {{
        type Challenge = BinomialExtensionField<$field, $degree>;
        let sponge = PaddingFreeSponge::<_, 25, 17, 4>::new(KeccakF);
        let compress = CompressionFunctionFromHasher::<_, 2, 4>::new(sponge);
        let mmcs = MerkleTreeMmcs::<[$field; VECTOR_LEN], [u64; VECTOR_LEN], _, _, 2, 4>::new(
            SerializingHasher::new(sponge),
            compress,
            3,
        );
        let mut fri =
            FriParameters::new_benchmark(ExtensionMmcs::<$field, Challenge, _>::new(mmcs.clone()));
        (fri.commit_proof_of_work_bits, fri.query_proof_of_work_bits) = (0, 0);
        let challenger =
            $challenger::<$field, HashChallenger<u8, _, 32>>::from_hasher(vec![], Keccak256Hash);
        StarkConfig::<_, Challenge, _>::new(
            TwoAdicFriPcs::<$field, _, _, _>::new($dft, mmcs, fri),
            challenger,
        )
    }};
}

macro_rules! starks {
    ($($field:ty: $degree:literal, $challenger:ident;)+) => {$(
        impl Stark for $field {
            fn prove(dft: impl TwoAdicSubgroupDft<Self> + Sync, trace: RowMajorMatrix<Self>) -> Vec<u8> {
                let config = config!($field, $degree, $challenger, dft);
                postcard::to_allocvec(&p3_uni_stark::prove(&config, &KeccakAir {}, trace, &[]).unwrap()).unwrap()
            }

            fn verify(dft: impl TwoAdicSubgroupDft<Self> + Sync, proof: &[u8]) -> bool {
                let config = config!($field, $degree, $challenger, dft);
                postcard::from_bytes(proof).is_ok_and(|proof| p3_uni_stark::verify(&config, &KeccakAir {}, &proof, &[]).is_ok())
            }
        }
    )+};
}

starks! {
    BabyBear: 4, SerializingChallenger32;
    Goldilocks: 2, SerializingChallenger64;
}
