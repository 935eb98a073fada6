// LinBox's sparse solver and determinant by Wiedemann's method, and its rank by elimination, behind C functions.
#include <givaro/modular.h>
#include <linbox/linbox-config.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/solutions/det.h>
#include <linbox/solutions/rank.h>
#include <linbox/solutions/solve.h>

#include <cstddef>
#include <cstdint>

using Field = Givaro::Modular<uint32_t, uint64_t>;
using Sparse = LinBox::SparseMatrix<Field, LinBox::SparseMatrixFormat::CSR>;

struct LinboxSystem {
    Field field;
    Sparse a;
    LinBox::DenseVector<Field> x, b;

    LinboxSystem(uint32_t p, size_t size)
        : field(p), a(field, size, size), x(field, size), b(field, size) {}
};

extern "C" {

// Holds a square matrix and a right-hand side. Each entry is three words: row, column and value, in
// row order.
LinboxSystem *linbox_new(uint32_t p, size_t size, const uint64_t *entries, size_t count,
                         const uint64_t *side) {
    auto *system = new LinboxSystem(p, size);
    for (size_t k = 0; k < 3 * count; k += 3) {
        system->a.appendEntry(entries[k], entries[k + 1], uint32_t(entries[k + 2]));
    }
    system->a.finalize();
    for (size_t i = 0; i < size; i++) system->b[i] = side[i];
    return system;
}

// For a nonsingular matrix.
void linbox_solve(LinboxSystem *system, uint64_t *solution) {
    LinBox::Method::Wiedemann method;
    method.singularity = LinBox::Singularity::NonSingular;
    LinBox::solve(system->x, system->a, system->b, method);
    for (size_t i = 0; i < system->x.size(); i++) solution[i] = system->x[i];
}

uint64_t linbox_determinant(const LinboxSystem *system) {
    Field::Element value;
    return LinBox::det(value, system->a, LinBox::Method::Wiedemann());
}

// The rank of any matrix, whose entries are as above. Elimination works in place, so this builds it.
size_t linbox_rank(uint32_t p, size_t rows, size_t cols, const uint64_t *entries, size_t count) {
    Field field(p);
    LinBox::SparseMatrix<Field, LinBox::SparseMatrixFormat::SparseSeq> a(field, rows, cols);
    for (size_t k = 0; k < 3 * count; k += 3) {
        a.setEntry(entries[k], entries[k + 1], uint32_t(entries[k + 2]));
    }
    size_t rank;
    return LinBox::rankInPlace(rank, a, LinBox::Method::SparseElimination());
}

void linbox_free(LinboxSystem *system) { delete system; }
}
